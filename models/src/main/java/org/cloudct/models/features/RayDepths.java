package org.cloudct.models.features;

import org.cloudct.core.carving.Hull;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;

/**
 * For each voxel of a hull, the optical depth of the other levels along one direction.
 *
 * @param before between the voxel and space
 * @param behind between the voxel and the surface
 */
record RayDepths(float[] before, float[] behind) {
  /** Keeps the plane below small when the sun is low. */
  private static final double LOWEST_COSINE = 0.25;

  /**
   * Sweeps the levels from the top, adding each to a plane that slides with the rays.
   *
   * @param extinction of each voxel, 1/km
   * @param upward a unit direction
   */
  static RayDepths along(Hull hull, Places places, float[] extinction, Vector3 upward) {
    Grid grid = hull.grid();
    int[] voxels = hull.voxels();
    double path = grid.spacing().z() / Math.max(LOWEST_COSINE, upward.z());
    // The plane has two points to a voxel.
    float slideX = (float) (-2 * path * upward.x() / grid.spacing().x());
    float slideY = (float) (-2 * path * upward.y() / grid.spacing().y());
    int lowest = grid.k(voxels[0]);
    int levels = grid.k(voxels[voxels.length - 1]) - lowest;
    int width = 2 * grid.nx() + (int) Math.abs(slideX * levels) + 6;
    int height = 2 * grid.ny() + (int) Math.abs(slideY * levels) + 6;
    Plane plane = new Plane(width, height, new float[width * height]);
    float[] cols = new float[voxels.length];
    float[] rows = new float[voxels.length];
    for (int n = 0; n < voxels.length; n++) {
      float k = places.k()[n] - lowest;
      cols[n] = 2 + 2 * places.i()[n] + slideX * (slideX < 0 ? k - levels : k);
      rows[n] = 2 + 2 * places.j()[n] + slideY * (slideY < 0 ? k - levels : k);
    }
    RayDepths depths = new RayDepths(new float[voxels.length], new float[voxels.length]);
    for (int end = voxels.length, start = end; end > 0; end = start) {
      int floor = grid.index(0, 0, grid.k(voxels[end - 1]));
      for (; start > 0 && voxels[start - 1] >= floor; start--) {
        depths.before[start - 1] = plane.sample(cols[start - 1], rows[start - 1]);
      }
      for (int n = start; n < end; n++) {
        add(plane, cols[n], rows[n], (float) (extinction[n] * path / 1000));
      }
      for (int n = start; n < end; n++) {
        depths.behind[n] = -plane.sample(cols[n], rows[n]);
      }
    }
    for (int n = 0; n < voxels.length; n++) {
      depths.behind[n] = Math.abs(depths.behind[n] + plane.sample(cols[n], rows[n]));
    }
    return depths;
  }

  /** Adds a voxel's tent, which spans four points each way. */
  private static void add(Plane plane, float col, float row, float depth) {
    float a = (col - (int) col) / 2;
    float[] values = plane.values();
    for (int r = (int) row - 1; r <= (int) row + 2; r++) {
      float weight = depth * (1 - Math.abs(r - row) / 2);
      int p = r * plane.width() + (int) col;
      values[p - 1] += weight * (0.5f - a);
      values[p] += weight * (1 - a);
      values[p + 1] += weight * (0.5f + a);
      values[p + 2] += weight * a;
    }
  }

  /** Maps an optical depth to 0 to 2, most steeply where cloud turns opaque. */
  static float compress(float depth) {
    return depth / (depth + 1) + depth / (depth + 12);
  }
}
