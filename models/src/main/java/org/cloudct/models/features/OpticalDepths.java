package org.cloudct.models.features;

import java.util.function.Function;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Vector3;

/** The optical depth between the voxels of a hull and space. */
public final class OpticalDepths {
  private OpticalDepths() {}

  /**
   * Returns each voxel's, without its own level, along any upward unit direction. Extinction is in
   * 1/km.
   */
  public static Function<Vector3, float[]> above(Hull hull, float[] extinction) {
    Places places = Places.of(hull);
    return upward -> RayDepths.along(hull, places, extinction, upward).before();
  }
}
