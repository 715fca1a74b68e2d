package org.cloudct.operators.wire;

import org.cloudct.client.internal.WaterColumns;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.product.TileWater;
import org.cloudct.proto.v1.WaterTable;

/** Quantises a tile's water for the wire, and reads it back. */
final class WaterTables {
  /** The usual step of the logarithm: values are within 3%. */
  static final float LOG_STEP = 0.06f;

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
    for (int c : WaterColumns.occupied(tile.voxels(), water.depthLow().length)) {
      table
          .addOpticalDepthP05(
              units(Math.log1p(water.depthLow()[c] / WaterColumns.SMALL_DEPTH), step))
          .addOpticalDepthP95(
              units(Math.log1p(water.depthHigh()[c] / WaterColumns.SMALL_DEPTH), step))
          .addWaterPathP05(units(Math.log1p(water.pathLow()[c] / WaterColumns.SMALL_PATH), step))
          .addWaterPathP95(units(Math.log1p(water.pathHigh()[c] / WaterColumns.SMALL_PATH), step));
    }
    return table.build();
  }

  private static int units(double value, float step) {
    return (int) Math.round(value / step);
  }

  static TileWater decode(WaterColumns water) {
    return new TileWater(
        water.radius(),
        water.spread(),
        water.lowFactor(),
        water.highFactor(),
        water.depthLow(),
        water.depthHigh(),
        water.pathLow(),
        water.pathHigh());
  }
}
