package org.cloudct.models.features;

import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Vector3;

/** Physical cues for each voxel: its height, how the views agree, and how deep in cloud it lies. */
public final class VoxelCues {
  private static final int COUNT = Patches.AGREEMENT_CUES + 14;

  private VoxelCues() {}

  /**
   * Returns (voxel, cue) given a guess at the cloud, and brings the patches' lines of sight up to
   * date.
   */
  public static Matrix compute(Hull hull, ViewGeometry geometry, Patches patches, Guess guess) {
    return compute(hull, geometry, patches, guess, false);
  }

  /**
   * Does the same and, if asked, adds cues of the cloud around each voxel and of the views that
   * missed it.
   */
  public static Matrix compute(
      Hull hull, ViewGeometry geometry, Patches patches, Guess guess, boolean surroundings) {
    int count = COUNT + (surroundings ? 1 + Surroundings.CUES : 0);
    float[] ground = hull.terrain().under(hull.grid());
    for (int v = 0; v < geometry.views().size(); v++) {
      patches.setSightLines(
          v,
          RayDepths.along(
              hull, patches.places(), guess.extinction(), geometry.directions().get(v)));
    }
    Vector3 sun = geometry.orientation().apply(hull.sun().direction());
    RayDepths sunward =
        RayDepths.along(hull, patches.places(), guess.extinction(), hull.sun().direction());
    RayDepths upward = RayDepths.along(hull, patches.places(), guess.extinction(), Vector3.UP);
    // With a probability for its extinction, optical depth is a thickness in km.
    RayDepths thickness = RayDepths.along(hull, patches.places(), guess.cloudiness(), Vector3.UP);
    Matrix cues = Matrix.zeros(hull.size(), count);
    patches.writeAgreement(cues);
    for (int n = 0; n < hull.size(); n++) {
      double height =
          (hull.grid().point(0, 0, hull.grid().k(hull.voxels()[n])).z()
                  - ground[hull.grid().column(hull.voxels()[n])])
              / 1000;
      cues.put(
          n * count + Patches.AGREEMENT_CUES,
          2 * (height - 1),
          Math.tanh(6 * (height - 0.6)),
          2 * sun.x() - 0.6,
          2 * sun.y() - 0.6,
          5 * (sun.z() - 0.85),
          2 - geometry.views().size() / 5.0,
          2 * guess.cloudiness()[n] - 1,
          Math.sqrt(guess.extinction()[n]) / 3 - 1,
          RayDepths.compress(sunward.before()[n]),
          RayDepths.compress(sunward.behind()[n]),
          RayDepths.compress(upward.before()[n]),
          RayDepths.compress(upward.behind()[n]),
          3 * Math.sqrt(thickness.before()[n]),
          3 * Math.sqrt(thickness.behind()[n]));
    }
    if (surroundings) {
      Surroundings around = new Surroundings(hull, guess);
      for (int n = 0; n < hull.size(); n++) {
        around.write(hull.voxels()[n], cues, cues.put(n * count + COUNT, 3 * patches.missed(n)));
      }
    }
    return cues;
  }
}
