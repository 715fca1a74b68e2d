package org.cloudct.simulator.transfer;

import java.util.List;
import org.cloudct.core.geometry.Vector3;

/**
 * The light of a sky without its cloud, in the terms of {@link ImageTerms}, toward one camera.
 *
 * @param scattered radiance of the air and the haze, 1/sr
 */
public record ClearLight(double scattered, double transmittance, double direct, double diffuse) {
  /** Returns the light toward each of some unit directions. */
  public static List<ClearLight> of(Sky sky, List<Vector3> toCameras) {
    ClearAir air = new ClearAir(sky);
    double sun = sky.sun().direction().z();
    return toCameras.stream()
        .map(
            up ->
                new ClearLight(
                    air.pathRadiance(0, up.times(-1)),
                    air.transmittance(0, up.z()),
                    sun * air.transmittance(0, sun),
                    air.skylight()))
        .toList();
  }

  /**
   * Returns the radiance, 1/sr, over a surface with these reflectance factors for the beam and for
   * the rest.
   */
  public double radiance(double forBeam, double forSky) {
    return scattered + transmittance * (direct * forBeam + diffuse * forSky) / Math.PI;
  }
}
