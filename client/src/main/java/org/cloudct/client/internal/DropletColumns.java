package org.cloudct.client.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.client.MalformedMessageException;
import org.cloudct.proto.v1.CloudbowCurve;
import org.cloudct.proto.v1.DropletTable;
import org.cloudct.proto.v1.RadiusOrigin;

/**
 * A tile's {@link DropletTable} in physical units, with a value or NaN for each column.
 *
 * @param sources 0 where the radius is assumed, 1 where it is borrowed and 2 where it is measured
 * @param spread logarithm of the factor from the variance to either end of its 90% interval
 */
public record DropletColumns(
    float[] sources, float[] variance, float[] spread, List<CloudbowCurve> cloudbows) {
  static DropletColumns decode(DropletTable table, double step, int[] occupied, int columns) {
    long fitted =
        table.getOriginsValueList().stream()
            .filter(origin -> origin > RadiusOrigin.RADIUS_ASSUMED_VALUE)
            .count();
    MalformedMessageException.require(
        table.getOriginsCount() == occupied.length
            && table.getVarianceCount() == fitted
            && table.getVarianceSpreadCount() == fitted
            && table.getOriginsList().stream().noneMatch(RadiusOrigin.UNRECOGNIZED::equals)
            && table.getCloudbowsList().stream()
                .allMatch(
                    bow ->
                        IntStream.of(
                                bow.getMeasuredCount(), bow.getErrorCount(), bow.getFittedCount())
                            .allMatch(n -> n == bow.getDegreesCount())),
        "the tile's droplets do not fit it");
    float[] none = new float[columns];
    Arrays.fill(none, Float.NaN);
    DropletColumns droplets =
        new DropletColumns(none, none.clone(), none.clone(), table.getCloudbowsList());
    for (int n = 0, next = 0; n < occupied.length; n++) {
      int source = table.getOriginsValue(n) - RadiusOrigin.RADIUS_ASSUMED_VALUE;
      droplets.sources[occupied[n]] = source < 0 ? Float.NaN : source;
      if (source > 0) {
        droplets.variance[occupied[n]] = (float) Math.exp(step * table.getVariance(next));
        droplets.spread[occupied[n]] = (float) (step * table.getVarianceSpread(next++));
      }
    }
    return droplets;
  }
}
