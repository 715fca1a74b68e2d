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
    return principalCol + linear(across, i, j, k) / distance(i, j, k);
  }

  public double row(double i, double j, double k) {
    return principalRow + linear(down, i, j, k) / (scanning ? 1 : distance(i, j, k));
  }

  /** Projects as many voxels as the results have room for, from one on. */
  public void project(int[] i, int[] j, int[] k, int from, float[] cols, float[] rows) {
    for (int n = 0, at = from; n < cols.length; n++, at++) {
      double x = whole[i[at]];
      double y = whole[j[at]];
      double z = whole[k[at]];
      double nearness = 1 / distance(x, y, z);
      cols[n] = (float) (principalCol + linear(across, x, y, z) * nearness);
      rows[n] = (float) (principalRow + linear(down, x, y, z) * (scanning ? 1 : nearness));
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
      double nearness = 1 / (firstDepth + depth[1] * x);
      double col = principalCol + 0.5 + (firstAcross + across[1] * x) * nearness;
      double row = principalRow + 0.5 + (firstDown + down[1] * x) * (scanning ? 1 : nearness);
      pixels[n] =
          nearness > 0 && col > 0 && row > 0 && col < right && row < bottom
              ? ((int) row) * width + (int) col
              : -1;
    }
  }

  private double distance(double i, double j, double k) {
    double distance = linear(depth, i, j, k);
    return distance > 0 ? distance : Double.NaN;
  }

  private static double linear(double[] terms, double i, double j, double k) {
    return terms[0] + terms[1] * i + terms[2] * j + terms[3] * k;
  }
}
