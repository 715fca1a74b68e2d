package org.cloudct.simulator.transfer;

import java.util.SplittableRandom;
import org.cloudct.simulator.optics.Air;
import org.cloudct.simulator.optics.Haze;

/** What ends a photon's flight through cloud and air. */
enum Collision {
  DROPLET,
  MOLECULE,
  AEROSOL,
  SURFACE,
  SPACE;

  /** The air ends here, m. */
  static final double TOP = 100_000;

  /**
   * Moves to the nearest of a droplet, a molecule, haze and the surface. The cloud's extinction is
   * taken times {@code scale}.
   */
  static Collision next(Sky sky, Photon photon, double scale, SplittableRandom random) {
    Air air = sky.air();
    double depth = air.depthAbove(photon.z) - photon.uz * random.nextExponential();
    Collision event = depth <= 0 ? SPACE : depth >= air.opticalDepth() ? SURFACE : MOLECULE;
    double height = event == MOLECULE ? air.heightAt(depth) : 0;
    double distance = event == SPACE ? Double.MAX_VALUE : (height - photon.z) / photon.uz;
    Haze haze = sky.haze();
    if (haze.opticalDepth() > 0) {
      // Far above the haze its depth underflows, which only says that there is none.
      double hazy = haze.depthAbove(photon.z) - photon.uz * random.nextExponential();
      double flight =
          (Haze.SCALE_HEIGHT * Math.log(haze.opticalDepth() / hazy) - photon.z) / photon.uz;
      if (hazy > 0 && hazy < haze.opticalDepth() && flight < distance) {
        event = AEROSOL;
        distance = flight;
      }
    }
    if (photon.collide(scale, distance)) {
      return DROPLET;
    }
    if (event != SPACE) {
      photon.advance(distance);
    }
    return event;
  }
}
