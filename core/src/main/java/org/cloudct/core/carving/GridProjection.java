package org.cloudct.core.carving;

import java.util.Arrays;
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

  /** Each index as a double. Converting one in a loop makes each turn wait for the one before. */
  private final double[] whole;

  private final boolean scanning;
  private final double principalCol;
  private final double principalRow;

  public GridProjection(Grid grid, Camera camera) {
    Rotation axes = camera.axes();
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
    whole = new double[Math.max(grid.nz(), Math.max(grid.nx(), grid.ny()))];
    Arrays.setAll(whole, n -> n);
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
    return colOf(linear(across, i, j, k), nearness(linear(depth, i, j, k)));
  }

  public double row(double i, double j, double k) {
    return rowOf(linear(down, i, j, k), nearness(linear(depth, i, j, k)));
  }

  private double colOf(double right, double nearness) {
    return principalCol + right * nearness;
  }

  private double rowOf(double below, double nearness) {
    return principalRow + below * (scanning ? 1 : nearness);
  }

  /** What is behind the camera has no place in its image. */
  private static double nearness(double distance) {
    return distance > 0 ? 1 / distance : Double.NaN;
  }

  /** Projects as many voxels as the results have room for, from one on. */
  public void project(int[] i, int[] j, int[] k, int from, float[] cols, float[] rows) {
    for (int n = 0, at = from; n < cols.length; n++, at++) {
      double x = whole[i[at]];
      double y = whole[j[at]];
      double z = whole[k[at]];
      double nearness = nearness(linear(depth, x, y, z));
      cols[n] = (float) colOf(linear(across, x, y, z), nearness);
      rows[n] = (float) rowOf(linear(down, x, y, z), nearness);
    }
  }

  /**
   * Finds the nearest pixel of some voxels of one row of the grid, in an image of a size; -1 is
   * outside it.
   */
  void pixels(int[] i, int count, int j, int k, int width, int height, int[] pixels) {
    double right = width;
    double bottom = height;
    double firstAcross = linear(across, 0, j, k);
    double firstDown = linear(down, 0, j, k);
    double firstDepth = linear(depth, 0, j, k);
    for (int n = 0; n < count; n++) {
      double x = whole[i[n]];
      double nearness = nearness(firstDepth + depth[1] * x);
      double col = 0.5 + colOf(firstAcross + across[1] * x, nearness);
      double row = 0.5 + rowOf(firstDown + down[1] * x, nearness);
      pixels[n] =
          col > 0 && row > 0 && col < right && row < bottom ? ((int) row) * width + (int) col : -1;
    }
  }

  private static double linear(double[] terms, double i, double j, double k) {
    return terms[0] + terms[1] * i + terms[2] * j + terms[3] * k;
  }
}
