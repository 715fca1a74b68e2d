package org.cloudct.models.features;

import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Vector3;

/** The optical depths on either side of each voxel of a hull, without its own level's. */
public final class OpticalDepths {
  private final Hull hull;
  private final Places places;
  private final float[] extinction;

  /**
   * The depths along one direction.
   *
   * @param before between each voxel and space
   * @param behind between it and the surface
   */
  public record Along(float[] before, float[] behind) {}

  /** Takes a hull that has voxels, and their extinction, 1/km. */
  public OpticalDepths(Hull hull, float[] extinction) {
    this.hull = hull;
    this.extinction = extinction;
    places = Places.of(hull);
  }

  /** Returns them along an upward unit direction. */
  public Along along(Vector3 upward) {
    RayDepths depths = RayDepths.along(hull, places, extinction, upward);
    return new Along(depths.before(), depths.behind());
  }
}
