package org.cloudct.core.carving;

import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Rotation;
import org.cloudct.core.geometry.Scan;
import org.cloudct.core.geometry.Vector3;

/** Projects a grid's voxel centres into a camera, exactly and without allocation. */
public final class GridProjection {
  private final double[] across;
  private final double[] down;
  private final double[] depth;
  private final boolean scanning;
  private final double principalCol;
  private final double principalRow;

  public GridProjection(Grid grid, Camera camera) {
    Rotation axes = camera.rotation();
    scanning = camera.scan().isPresent();
    // A scan's row is linear in the place, and the camera has moved on by so many steps.
    Vector3 step = camera.scan().map(Scan::step).orElse(Vector3.ZERO);
    Vector3 rows = scanning ? axes.y().times(1 / axes.y().dot(step)) : Vector3.ZERO;
    across =
        terms(
            grid,
            camera,
            axes.x().minus(rows.times(axes.x().dot(step))).times(camera.focalLength()));
    down = terms(grid, camera, scanning ? rows : axes.y().times(camera.focalLength()));
    depth = terms(grid, camera, axes.z().minus(rows.times(axes.z().dot(step))));
    principalCol = camera.principalPoint().col();
    principalRow = camera.principalPoint().row();
  }

  private static double[] terms(Grid grid, Camera camera, Vector3 axis) {
    Vector3 step = grid.spacing();
    return new double[] {
      axis.dot(grid.first().minus(camera.position())),
      axis.x() * step.x(),
      axis.y() * step.y(),
      axis.z() * step.z()
    };
  }

  public double col(double i, double j, double k) {
    return principalCol + linear(across, i, j, k) / distance(i, j, k);
  }

  public double row(double i, double j, double k) {
    return principalRow + linear(down, i, j, k) / (scanning ? 1 : distance(i, j, k));
  }

  private double distance(double i, double j, double k) {
    double distance = linear(depth, i, j, k);
    return distance > 0 ? distance : Double.NaN;
  }

  private static double linear(double[] terms, double i, double j, double k) {
    return terms[0] + terms[1] * i + terms[2] * j + terms[3] * k;
  }
}
