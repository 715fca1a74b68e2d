package org.cloudct.models.features;

import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Grid;

/**
 * The indices of a hull's voxels along each axis. Every view needs them, and dividing them out each
 * time is slow.
 */
record Places(float[] i, float[] j, float[] k) {
  static Places of(Hull hull) {
    Grid grid = hull.grid();
    Places places =
        new Places(new float[hull.size()], new float[hull.size()], new float[hull.size()]);
    for (int n = 0; n < hull.size(); n++) {
      places.i[n] = (float) grid.i(hull.voxels()[n]);
      places.j[n] = (float) grid.j(hull.voxels()[n]);
      places.k[n] = (float) grid.k(hull.voxels()[n]);
    }
    return places;
  }
}
