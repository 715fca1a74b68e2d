package org.cloudct.simulator.transfer;

import java.util.SplittableRandom;
import org.cloudct.simulator.optics.Air;

/** What ends a photon's flight through cloud and air. */
enum Collision {
  DROPLET,
  MOLECULE,
  SURFACE,
  SPACE;

  /** The air ends here, m. */
  static final double TOP = 100_000;

  /**
   * Moves to the nearest of a droplet, a molecule and the surface. The cloud's extinction is taken
   * times {@code scale}.
   */
  static Collision next(Air air, Photon photon, double scale, SplittableRandom random) {
    double depth = air.depthAbove(photon.z) - photon.uz * random.nextExponential();
    Collision event = depth <= 0 ? SPACE : depth >= air.opticalDepth() ? SURFACE : MOLECULE;
    double height = event == MOLECULE ? air.heightAt(depth) : 0;
    double distance = event == SPACE ? Double.MAX_VALUE : (height - photon.z) / photon.uz;
    if (photon.collide(scale, distance)) {
      return DROPLET;
    }
    if (event != SPACE) {
      photon.advance(distance);
    }
    return event;
  }
}
