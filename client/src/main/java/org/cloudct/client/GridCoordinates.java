package org.cloudct.client;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cloudct.proto.v1.PlacedGrid;
import org.cloudct.proto.v1.Triple;

/** Where a grid's voxel centres are. Axes are in metres: x east, y north and z up. */
public record GridCoordinates(PlacedGrid grid) {
  /** The semi-axes of WGS 84, m. */
  private static final double EQUATORIAL = 6_378_137;

  private static final double POLAR = 6_356_752.314245;

  public double[] x() {
    return axis(grid.getNx(), Triple::getX);
  }

  public double[] y() {
    return axis(grid.getNy(), Triple::getY);
  }

  public double[] z() {
    return axis(grid.getNz(), Triple::getZ);
  }

  private double[] axis(int length, ToDoubleFunction<Triple> part) {
    return IntStream.range(0, length)
        .mapToDouble(
            n ->
                part.applyAsDouble(grid.getFirstCentre())
                    + n * part.applyAsDouble(grid.getSpacing()))
        .toArray();
  }

  /** Returns the latitude of the column at x and y, degrees north. */
  public double latitude(double x, double y) {
    double[] point = onTangentPlane(x, y);
    double fromAxis = Math.hypot(point[0], point[1]);
    // Bowring's formula, from the parametric latitude.
    double u = Math.atan2(point[2] * EQUATORIAL, fromAxis * POLAR);
    double focal = EQUATORIAL * EQUATORIAL - POLAR * POLAR;
    return Math.toDegrees(
        Math.atan2(
            point[2] + focal / POLAR * Math.pow(Math.sin(u), 3),
            fromAxis - focal / EQUATORIAL * Math.pow(Math.cos(u), 3)));
  }

  /** Returns its longitude, degrees east, -180 to 180. */
  public double longitude(double x, double y) {
    double[] point = onTangentPlane(x, y);
    return Math.IEEEremainder(
        grid.getOriginLongitude() + Math.toDegrees(Math.atan2(point[1], point[0])), 360);
  }

  /** Returns an Earth-fixed point, in axes that are turned to put the origin at longitude 0. */
  private double[] onTangentPlane(double x, double y) {
    double sine = Math.sin(Math.toRadians(grid.getOriginLatitude()));
    double cosine = Math.cos(Math.toRadians(grid.getOriginLatitude()));
    double scale = Math.hypot(EQUATORIAL * cosine, POLAR * sine);
    return new double[] {
      EQUATORIAL * EQUATORIAL * cosine / scale - y * sine,
      x,
      POLAR * POLAR * sine / scale + y * cosine
    };
  }
}
