package org.cloudct.models.inference;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Contrast;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.internal.Viewing;
import org.cloudct.core.product.Distributions;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.product.Scores;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.core.tiling.Tile;
import org.cloudct.models.network.NetworkConfig;

/** Cuts a batch's posteriors into tiles, and says what is amiss with each. */
record TileAssembly(
    BatchViews views,
    Hull hull,
    Posteriors posteriors,
    WaterAssembly water,
    boolean keepDistributions) {
  /** A tile of which the images leave more than this share uncarved is unlike those of training. */
  private static final double DENSE_SHARE = 0.7;

  /** Voxels of cloud on the top level from which a tile is flagged. */
  private static final int TOP_VOXELS = 8;

  ProductTile tile(Tile tile, NetworkConfig config) {
    IntUnaryOperator place = views.batch().into(tile);
    int[] rows =
        IntStream.range(0, posteriors.voxels().length)
            .filter(n -> place.applyAsInt(posteriors.voxels()[n]) >= 0)
            .toArray();
    int[] voxels = Arrays.stream(rows).map(n -> place.applyAsInt(posteriors.voxels()[n])).toArray();
    float[][] statistics = new float[Statistic.ALL.size()][rows.length];
    int bins = posteriors.bins().count();
    FloatBuffer whole = FloatBuffer.allocate(keepDistributions ? rows.length * bins : 0);
    for (int n = 0; n < rows.length; n++) {
      float[] values = posteriors.statistics(rows[n]);
      for (int s = 0; s < values.length; s++) {
        statistics[s][n] = values[s];
      }
      if (keepDistributions) {
        whole.put(posteriors.row(rows[n]));
      }
    }
    BitSet unseen = new BitSet();
    hull.unseen().stream().map(place).filter(n -> n >= 0).forEach(unseen::set);
    Set<QualityFlag> flags = new TreeSet<>(views.flags());
    if (uncarvedShare(views.batch(), hull, tile) > DENSE_SHARE) {
      flags.add(QualityFlag.DENSE_CLOUD);
    }
    Grid grid = tile.grid();
    if (IntStream.range(0, voxels.length)
            .filter(
                n ->
                    grid.k(voxels[n]) == grid.nz() - 1
                        && statistics[Statistic.MEDIAN.ordinal()][n] >= Scores.CLOUDY)
            .count()
        >= TOP_VOXELS) {
      flags.add(QualityFlag.CLOUD_AT_TOP);
    }
    Viewing viewing =
        Viewing.of(hull.views().stream().map(Contrast::camera).toList(), hull.grid().centre());
    if (!config.timed() && !viewing.swept() && viewing.cloudsChange()) {
      flags.add(QualityFlag.UNFAMILIAR_TIMING);
    }
    if (!config.earth() && !isMatte()) {
      flags.add(QualityFlag.UNFAMILIAR_SURFACE);
    }
    return new ProductTile(
        tile,
        voxels,
        statistics,
        unseen,
        flags,
        keepDistributions
            ? Optional.of(new Distributions(bins, posteriors.bins().width(), whole.array()))
            : Optional.empty(),
        config.earth() ? Optional.of(water.of(tile, rows, voxels, statistics)) : Optional.empty(),
        views.terrain().under(grid));
  }

  /** Returns the share of a tile's seen voxels above the ground that carving left. */
  static double uncarvedShare(Batch batch, Hull hull, Tile tile) {
    IntUnaryOperator place = batch.into(tile);
    Grid grid = tile.grid();
    double buried =
        Math.max(0, hull.terrain().at(grid.centre().x(), grid.centre().y()) - grid.first().z())
            / grid.spacing().z();
    double seen =
        grid.nx() * grid.ny() * (grid.nz() - buried)
            - hull.unseen().stream().filter(n -> place.applyAsInt(n) >= 0).count();
    return Arrays.stream(hull.voxels()).filter(n -> place.applyAsInt(n) >= 0).count()
        / Math.max(seen, grid.size() / 2.0);
  }

  private boolean isMatte() {
    DoubleSummaryStatistics levels =
        hull.views().stream()
            .filter(view -> Viewing.of(view.camera()).isFromOrbit())
            .mapToDouble(Contrast::background)
            .summaryStatistics();
    return views.exposures().stream().allMatch(e -> e.clear().isEmpty())
        && !(levels.getMax() > 1.5 * levels.getMin());
  }
}
