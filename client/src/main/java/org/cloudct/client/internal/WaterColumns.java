package org.cloudct.client.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cloudct.client.MalformedMessageException;
import org.cloudct.proto.v1.WaterTable;

/**
 * A tile's {@link WaterTable} in physical units. The first four have a value for each listed voxel,
 * and the others for each column.
 */
public record WaterColumns(
    float[] radius,
    float[] spread,
    float[] lowFactor,
    float[] highFactor,
    float[] depthLow,
    float[] depthHigh,
    float[] pathLow,
    float[] pathHigh,
    Optional<DropletColumns> droplets) {
  /** Below these, optical depth and water path (g/m2) are sent on an even scale. */
  public static final double SMALL_DEPTH = 1;

  public static final double SMALL_PATH = 5;

  /** Returns the columns that have a voxel, in the order in which they are sent. */
  public static int[] occupied(int[] voxels, int columns) {
    BitSet occupied = new BitSet();
    Arrays.stream(voxels).forEach(voxel -> occupied.set(voxel % columns));
    return occupied.stream().toArray();
  }

  static WaterColumns decode(WaterTable table, int[] voxels, int columns) {
    int[] occupied = occupied(voxels, columns);
    MalformedMessageException.require(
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
                .allMatch(n -> n == occupied.length),
        "the tile's water does not fit it");
    double step = table.getLogStep();
    int count = voxels.length;
    WaterColumns water =
        new WaterColumns(
            new float[count],
            new float[count],
            new float[count],
            new float[count],
            new float[columns],
            new float[columns],
            new float[columns],
            new float[columns],
            table.hasDroplets()
                ? Optional.of(DropletColumns.decode(table.getDroplets(), step, occupied, columns))
                : Optional.empty());
    for (int n = 0, radius = 0; n < count; n++) {
      radius += table.getRadius(n);
      water.radius[n] = (float) Math.exp(step * radius);
      water.spread[n] = (float) (step * table.getRadiusSpread(n));
      water.lowFactor[n] = (float) Math.exp(step * table.getWaterP05Factor(n));
      water.highFactor[n] = (float) Math.exp(step * table.getWaterP95Factor(n));
    }
    for (int n = 0; n < occupied.length; n++) {
      water.depthLow[occupied[n]] =
          (float) (SMALL_DEPTH * Math.expm1(step * table.getOpticalDepthP05(n)));
      water.depthHigh[occupied[n]] =
          (float) (SMALL_DEPTH * Math.expm1(step * table.getOpticalDepthP95(n)));
      water.pathLow[occupied[n]] =
          (float) (SMALL_PATH * Math.expm1(step * table.getWaterPathP05(n)));
      water.pathHigh[occupied[n]] =
          (float) (SMALL_PATH * Math.expm1(step * table.getWaterPathP95(n)));
    }
    return water;
  }
}
