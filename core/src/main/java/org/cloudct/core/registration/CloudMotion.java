package org.cloudct.core.registration;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cloudct.core.carving.Contrast;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.carving.GridProjection;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Scan;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;

/**
 * Finds how fast the clouds' pattern moves from one pushbroom view to the next, on a level plane.
 */
final class CloudMotion {
  /** The fastest motion searched for along each axis, m/s. A wrong height adds to the wind. */
  private static final int FASTEST = 40;

  private static final int MOST_CELLS = 160;
  private static final double LEAST_CORRELATION = 0.35;

  /** A view painted on the plane, without what varies slowly; NaN where it has no pixels. */
  private record Picture(double time, Plane pattern) {}

  private final double cell;
  private final List<Picture> pictures;

  private CloudMotion(List<Exposure> exposures, SunPosition sun, Grid grid, double height) {
    double span =
        1.2 * Math.max(grid.nx() * grid.spacing().x(), grid.ny() * grid.spacing().y()) + 4000;
    cell = Math.max(40, span / MOST_CELLS);
    int side = (int) (span / cell);
    Grid plane =
        new Grid(
            side,
            side,
            1,
            new Vector3(grid.centre().x() - span / 2, grid.centre().y() - span / 2, height),
            new Vector3(cell, cell, 1));
    pictures =
        exposures.stream()
            .filter(e -> e.camera().scan().isPresent())
            .map(e -> paint(new Contrast(e, sun), plane))
            .sorted(Comparator.comparingDouble(Picture::time))
            .toList();
  }

  /**
   * Returns the velocity, m/s, if the clouds were at a height; nothing if the views share no
   * pattern.
   */
  static Optional<Vector3> onPlane(
      List<Exposure> exposures, SunPosition sun, Grid grid, double height) {
    CloudMotion motion = new CloudMotion(exposures, sun, grid, height);
    Vector3 best =
        CloudDrift.search(
            velocity -> -motion.correlation(velocity, 7), Vector3.ZERO, 2, FASTEST / 2);
    for (double step = 0.7; step > 0.02; step /= 3) {
      best = CloudDrift.search(velocity -> -motion.correlation(velocity, 1), best, step, 3);
    }
    return motion.correlation(best, 1) > LEAST_CORRELATION ? Optional.of(best) : Optional.empty();
  }

  private static Picture paint(Contrast image, Grid plane) {
    GridProjection projection = new GridProjection(plane, image.camera());
    Plane smooth = image.excess().blurred(1.5);
    Plane values = new Plane(plane.nx(), plane.ny(), new float[plane.size()]);
    Plane seen = new Plane(plane.nx(), plane.ny(), new float[plane.size()]);
    for (int n = 0; n < plane.size(); n++) {
      double col = projection.col(plane.i(n), plane.j(n), 0);
      double row = projection.row(plane.i(n), plane.j(n), 0);
      if (image.evidence(col, row) != Contrast.Evidence.UNSEEN) {
        seen.values()[n] = 1;
        values.values()[n] = Math.max(0, smooth.sample((float) col, (float) row));
      }
    }
    float[] slow = values.blurred(8).values();
    float[] weight = seen.blurred(8).values();
    for (int n = 0; n < slow.length; n++) {
      values.values()[n] =
          seen.values()[n] > 0 ? values.values()[n] - slow[n] / weight[n] : Float.NaN;
    }
    Camera camera = image.camera();
    Scan scan = camera.scan().orElseThrow();
    return new Picture(
        scan.time()
            + (camera.project(plane.centre()).row() - camera.principalPoint().row())
                * scan.rowSeconds(),
        values);
  }

  /** What finds no partner counts against a velocity, so that a sliver of overlap cannot win. */
  private double correlation(Vector3 velocity, int stride) {
    double sum = 0;
    for (int v = 1; v < pictures.size(); v++) {
      Plane first = pictures.get(v - 1).pattern();
      Plane second = pictures.get(v).pattern();
      Vector3 shift = velocity.times((pictures.get(v).time() - pictures.get(v - 1).time()) / cell);
      double product = 0;
      double firstSquares = 1e-12;
      double secondSquares = 1e-12;
      for (int n = 0; n < first.values().length; n += stride) {
        float own = first.values()[n];
        if (!Float.isNaN(own)) {
          int row = n / first.width();
          float other =
              second.sample((float) (n % first.width() + shift.x()), (float) (row + shift.y()));
          firstSquares += own * own;
          if (!Float.isNaN(other)) {
            product += own * other;
            secondSquares += other * other;
          }
        }
      }
      sum += product / Math.sqrt(firstSquares * secondSquares);
    }
    return sum / Math.max(1, pictures.size() - 1);
  }
}
