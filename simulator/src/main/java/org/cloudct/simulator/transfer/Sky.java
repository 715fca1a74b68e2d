package org.cloudct.simulator.transfer;

import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.scene.Environment;
import org.cloudct.simulator.optics.Air;
import org.cloudct.simulator.optics.Scatterer;

/**
 * Everything that shapes the light: cloud, air, a Lambertian surface at height 0, and the sun.
 *
 * @param surfaceAlbedo 0 to 1
 */
public record Sky(
    Medium cloud, Scatterer scatterer, Air air, double surfaceAlbedo, SunPosition sun) {
  /** The largest zenith angle of the sun that is rendered. */
  public static final double LOWEST_SUN_DEGREES = 85;

  public Sky {
    BadInputException.require(
        sun.zenithDegrees() <= LOWEST_SUN_DEGREES,
        "sun_zenith is %s; rendering needs 85 degrees or less",
        sun.zenithDegrees());
  }

  /** Returns a sky of standard droplets in standard air. */
  public static Sky of(Medium cloud, Environment environment, SunPosition sun) {
    return new Sky(
        cloud,
        Scatterer.standardDroplets(environment.wavelengthNm()),
        Air.at(environment.wavelengthNm()),
        environment.surfaceAlbedo(),
        sun);
  }
}
