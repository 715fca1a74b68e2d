package org.cloudct.operators.wire;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.product.TileWater;
import org.cloudct.core.tiling.Tile;
import org.cloudct.proto.v1.WaterTable;

/** Quantises a tile's water for the wire, and reads it back. */
final class WaterTables {
  /** The usual step of the logarithm: values are within 3%. */
  static final float LOG_STEP = 0.06f;

  /** Below these, optical depth and water path (g/m2) are sent on an even scale. */
  private static final double SMALL_DEPTH = 1;

  private static final double SMALL_PATH = 5;

  private WaterTables() {}

  static WaterTable encode(ProductTile tile, TileWater water, float step) {
    WaterTable.Builder table = WaterTable.newBuilder().setLogStep(step);
    for (int n = 0, before = 0; n < tile.voxels().length; n++) {
      int radius = units(Math.log(water.radius()[n]), step);
      // A factor on a percentile of zero says nothing, and zeros compress.
      table
          .addRadius(radius - before)
          .addRadiusSpread(units(water.spread()[n], step))
          .addWaterP05Factor(
              tile.values(Statistic.P05)[n] > 0 ? units(Math.log(water.lowFactor()[n]), step) : 0)
          .addWaterP95Factor(
              tile.values(Statistic.P95)[n] > 0 ? units(Math.log(water.highFactor()[n]), step) : 0);
      before = radius;
    }
    for (int c : columns(tile.tile(), tile.voxels())) {
      table
          .addOpticalDepthP05(units(Math.log1p(water.depthLow()[c] / SMALL_DEPTH), step))
          .addOpticalDepthP95(units(Math.log1p(water.depthHigh()[c] / SMALL_DEPTH), step))
          .addWaterPathP05(units(Math.log1p(water.pathLow()[c] / SMALL_PATH), step))
          .addWaterPathP95(units(Math.log1p(water.pathHigh()[c] / SMALL_PATH), step));
    }
    return table.build();
  }

  private static int units(double value, float step) {
    return (int) Math.round(value / step);
  }

  private static int[] columns(Tile tile, int[] voxels) {
    BitSet columns = new BitSet();
    Arrays.stream(voxels).map(tile.grid()::column).forEach(columns::set);
    return columns.stream().toArray();
  }

  static TileWater decode(WaterTable table, Tile tile, int[] voxels) {
    int[] columns = columns(tile, voxels);
    BadInputException.require(
        IntStream.of(
                    table.getRadiusCount(),
                    table.getRadiusSpreadCount(),
                    table.getWaterP05FactorCount(),
                    table.getWaterP95FactorCount())
                .allMatch(n -> n == voxels.length)
            && IntStream.of(
                    table.getOpticalDepthP05Count(),
                    table.getOpticalDepthP95Count(),
                    table.getWaterPathP05Count(),
                    table.getWaterPathP95Count())
                .allMatch(n -> n == columns.length),
        "the tile's water does not fit it");
    double step = table.getLogStep();
    TileWater water = TileWater.blank(tile, voxels.length);
    for (int n = 0, radius = 0; n < voxels.length; n++) {
      radius += table.getRadius(n);
      water.radius()[n] = (float) Math.exp(step * radius);
      water.spread()[n] = (float) (step * table.getRadiusSpread(n));
      water.lowFactor()[n] = (float) Math.exp(step * table.getWaterP05Factor(n));
      water.highFactor()[n] = (float) Math.exp(step * table.getWaterP95Factor(n));
    }
    for (int n = 0; n < columns.length; n++) {
      water.depthLow()[columns[n]] =
          (float) (SMALL_DEPTH * Math.expm1(step * table.getOpticalDepthP05(n)));
      water.depthHigh()[columns[n]] =
          (float) (SMALL_DEPTH * Math.expm1(step * table.getOpticalDepthP95(n)));
      water.pathLow()[columns[n]] =
          (float) (SMALL_PATH * Math.expm1(step * table.getWaterPathP05(n)));
      water.pathHigh()[columns[n]] =
          (float) (SMALL_PATH * Math.expm1(step * table.getWaterPathP95(n)));
    }
    return water;
  }
}
