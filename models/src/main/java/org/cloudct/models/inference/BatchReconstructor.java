package org.cloudct.models.inference;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.carving.SpaceCarver;
import org.cloudct.core.product.Distributions;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.core.tiling.Tile;

/**
 * Carves a batch and runs the network on it. The stream and {@code reconstruct} both call this.
 *
 * @param keepDistributions whether tiles hold whole posteriors
 */
public record BatchReconstructor(Model model, boolean keepDistributions) {
  /**
   * A hull that fills more of its window than this is a deck of cloud, which carving cannot bound.
   */
  private static final double OVERCAST_SHARE = 0.6;

  private static final int OVERCAST_VOXELS = 100_000;

  /** Bounds the memory of one pass, at about 2 GB. */
  private static final int MOST_VOXELS = 400_000;

  /** A batch's tiles, and what making them took. */
  public record Result(
      List<ProductTile> tiles, int hullVoxels, double carvingSeconds, double networkSeconds) {}

  public Result reconstruct(BatchViews views) {
    Batch batch = views.batch();
    if (views.exposures().isEmpty()) {
      return withheld(batch, views.flags());
    }
    long began = System.nanoTime();
    Hull hull = SpaceCarver.carve(batch.window(), views.sun(), views.exposures());
    long carved = System.nanoTime();
    if (hull.size()
        > Math.min(MOST_VOXELS, Math.max(OVERCAST_VOXELS, OVERCAST_SHARE * hull.grid().size()))) {
      return withheld(views, QualityFlag.OVERCAST);
    }
    IntUnaryOperator[] places =
        batch.tiles().stream().map(batch::into).toArray(IntUnaryOperator[]::new);
    Posteriors posteriors =
        model.infer(
            hull,
            voxel -> {
              for (IntUnaryOperator place : places) {
                if (place.applyAsInt(voxel) >= 0) {
                  return true;
                }
              }
              return false;
            });
    List<ProductTile> tiles =
        batch.tiles().stream()
            .map(tile -> tile(tile, batch.into(tile), hull, posteriors, views.flags()))
            .toList();
    return new Result(
        tiles, hull.size(), (carved - began) / 1e9, (System.nanoTime() - carved) / 1e9);
  }

  /** Returns tiles of which nothing is known, for one more reason. */
  public static Result withheld(BatchViews views, QualityFlag reason) {
    Set<QualityFlag> flags = EnumSet.of(reason);
    flags.addAll(views.flags());
    return withheld(views.batch(), flags);
  }

  private static Result withheld(Batch batch, Set<QualityFlag> flags) {
    return new Result(
        batch.tiles().stream().map(tile -> ProductTile.withheld(tile, flags)).toList(), 0, 0, 0);
  }

  private ProductTile tile(
      Tile tile, IntUnaryOperator place, Hull hull, Posteriors posteriors, Set<QualityFlag> flags) {
    int[] rows =
        IntStream.range(0, posteriors.voxels().length)
            .filter(n -> place.applyAsInt(posteriors.voxels()[n]) >= 0)
            .toArray();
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
    return new ProductTile(
        tile,
        Arrays.stream(rows).map(n -> place.applyAsInt(posteriors.voxels()[n])).toArray(),
        statistics,
        unseen,
        flags,
        keepDistributions
            ? Optional.of(new Distributions(bins, posteriors.bins().width(), whole.array()))
            : Optional.empty());
  }
}
