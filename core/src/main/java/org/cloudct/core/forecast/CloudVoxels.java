package org.cloudct.core.forecast;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.Scores;
import org.cloudct.core.product.Statistic;

/**
 * The voxels of a product that are estimated to be cloud. Values are extinction, 1/km.
 *
 * @param voxels their places in the grid, ascending
 * @param low the 5th percentile
 * @param high the 95th
 * @param unknown columns of which no voxel was seen
 */
public record CloudVoxels(
    Grid grid,
    int[] voxels,
    float[] median,
    float[] low,
    float[] high,
    float[] deviation,
    BitSet unknown) {
  /** Gathers the cloud of a product's tiles. */
  public static CloudVoxels of(Grid grid, List<ProductTile> tiles) {
    int[] voxels =
        tiles.stream()
            .flatMapToInt(
                tile -> cloudy(tile).map(n -> tile.tile().placeIn(grid, tile.voxels()[n])))
            .sorted()
            .toArray();
    CloudVoxels cloud =
        new CloudVoxels(
            grid,
            voxels,
            new float[voxels.length],
            new float[voxels.length],
            new float[voxels.length],
            new float[voxels.length],
            new BitSet());
    for (ProductTile tile : tiles) {
      cloudy(tile)
          .forEach(
              n -> {
                int row = cloud.row(tile.tile().placeIn(grid, tile.voxels()[n]));
                cloud.median[row] = tile.values(Statistic.MEDIAN)[n];
                cloud.low[row] = tile.values(Statistic.P05)[n];
                cloud.high[row] = tile.values(Statistic.P95)[n];
                cloud.deviation[row] = tile.values(Statistic.DEVIATION)[n];
              });
      tile.unseenColumns().forEach(column -> cloud.unknown.set(tile.tile().placeIn(grid, column)));
    }
    return cloud;
  }

  private static IntStream cloudy(ProductTile tile) {
    return IntStream.range(0, tile.voxels().length)
        .filter(n -> tile.values(Statistic.MEDIAN)[n] >= Scores.CLOUDY);
  }

  /** Reads a product file. A file with extinction alone, such as a scene, is taken to be exact. */
  public static CloudVoxels of(Dataset dataset) {
    GridAxes axes = new GridAxes(dataset);
    Field field = axes.field(dataset.get(Statistic.MEDIAN.variable()));
    CloudVoxels exact = exact(field);
    BiFunction<Statistic, float[], float[]> read =
        (statistic, otherwise) ->
            dataset
                .find(statistic.variable())
                .map(variable -> pick(axes.field(variable), exact.voxels))
                .orElse(otherwise);
    return new CloudVoxels(
        exact.grid,
        exact.voxels,
        exact.median,
        read.apply(Statistic.P05, exact.low),
        read.apply(Statistic.P95, exact.high),
        read.apply(Statistic.DEVIATION, exact.deviation),
        exact.unknown);
  }

  /** Takes a field to have no uncertainty. */
  public static CloudVoxels exact(Field field) {
    Grid grid = field.grid();
    int[] voxels =
        IntStream.range(0, grid.size()).filter(n -> field.values()[n] >= Scores.CLOUDY).toArray();
    float[] values = pick(field, voxels);
    BitSet unknown = new BitSet();
    IntStream.range(0, grid.nx() * grid.ny())
        .filter(
            n ->
                IntStream.range(0, grid.nz())
                    .allMatch(k -> Float.isNaN(field.values()[n + grid.index(0, 0, k)])))
        .forEach(unknown::set);
    return new CloudVoxels(grid, voxels, values, values, values, new float[voxels.length], unknown);
  }

  private static float[] pick(Field field, int[] voxels) {
    float[] values = new float[voxels.length];
    for (int n = 0; n < voxels.length; n++) {
      values[n] = field.values()[voxels[n]];
    }
    return values;
  }

  /** Returns where a voxel stands in the arrays; negative if it is not cloud. */
  public int row(int voxel) {
    return Arrays.binarySearch(voxels, voxel);
  }

  /**
   * Returns extinction plus so many standard deviations, on columns from (i, j). They may reach
   * outside the grid.
   */
  public Field window(int i, int j, int width, int depth, double deviations) {
    Field field = Field.zeros(grid.window(i, j, width, depth));
    for (int n = 0; n < voxels.length; n++) {
      if (field.grid().contains(grid.i(voxels[n]) - i, grid.j(voxels[n]) - j, 0)) {
        field
                .values()[
                field
                    .grid()
                    .index(grid.i(voxels[n]) - i, grid.j(voxels[n]) - j, grid.k(voxels[n]))] =
            (float) Math.max(0, median[n] + deviations * deviation[n]);
      }
    }
    return field;
  }

  /** Returns a map without cloud: a value where the product saw anything, and NaN elsewhere. */
  Plane blankMap() {
    float[] values = new float[grid.nx() * grid.ny()];
    unknown.stream().forEach(column -> values[column] = Float.NaN);
    return new Plane(grid.nx(), grid.ny(), values);
  }
}
