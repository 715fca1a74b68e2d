package org.cloudct.simulator.dataset;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.cloud.CloudObject;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;

/** Cuts lone clouds and patches of field out of a snapshot, onto the standard voxels. */
final class CloudCutter {
  /** The voxel that models are trained on, m. */
  static final Vector3 VOXEL = new Vector3(50, 50, 40);

  static final int TILE = 32;

  private CloudCutter() {}

  /**
   * Returns a random square of a periodic snapshot, mirrored and turned by a right angle at random.
   */
  static Field patch(Field snapshot, int side, SplittableRandom random) {
    Grid from = snapshot.grid();
    Field patch = Field.zeros(Grid.centred(side, side, from.nz(), from.spacing()));
    int west = random.nextInt(from.nx());
    int south = random.nextInt(from.ny());
    int symmetry = random.nextInt(8);
    for (int j = 0; j < side; j++) {
      for (int i = 0; i < side; i++) {
        int a = (symmetry & 1) == 0 ? i : side - 1 - i;
        int b = (symmetry & 2) == 0 ? j : side - 1 - j;
        int fromI = (west + (symmetry < 4 ? a : b)) % from.nx();
        int fromJ = (south + (symmetry < 4 ? b : a)) % from.ny();
        for (int k = 0; k < from.nz(); k++) {
          patch.values()[patch.grid().index(i, j, k)] = snapshot.at(fromI, fromJ, k);
        }
      }
    }
    return patch;
  }

  /** Returns a centred square of a patch, with only the clouds that lie wholly inside it. */
  static Field wholeClouds(Field patch, int side) {
    Grid from = patch.grid();
    Field result = Field.zeros(Grid.centred(side, side, from.nz(), from.spacing()));
    int margin = (from.nx() - side) / 2;
    for (CloudObject cloud : CloudObject.find(patch, 0)) {
      if (Math.min(cloud.eastward().getMin(), cloud.northward().getMin()) > margin
          && Math.max(cloud.eastward().getMax(), cloud.northward().getMax()) < margin + side - 1) {
        for (int n : cloud.voxels()) {
          result.values()[result.grid().index(from.i(n) - margin, from.j(n) - margin, from.k(n))] =
              patch.values()[n];
        }
      }
    }
    return result;
  }

  static int cloudyVoxels(Field field) {
    return (int)
        IntStream.range(0, field.values().length).filter(n -> field.values()[n] > 0).count();
  }
}
