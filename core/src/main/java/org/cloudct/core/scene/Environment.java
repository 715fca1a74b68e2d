package org.cloudct.core.scene;

import org.cloudct.core.BadInputException;

/**
 * What rendering must know beside the cloud and the sun.
 *
 * @param wavelengthNm 300 to 1300
 * @param surfaceAlbedo Lambertian, 0 to 1
 */
public record Environment(double wavelengthNm, double surfaceAlbedo) {
  /** The mission's red band over the sea. */
  public static final Environment OCEAN = new Environment(672, 0.05);

  public Environment {
    BadInputException.require(
        wavelengthNm >= 300 && wavelengthNm <= 1300,
        "wavelength is %s; it must be 300 to 1300 nm",
        wavelengthNm);
    BadInputException.require(
        surfaceAlbedo >= 0 && surfaceAlbedo <= 1,
        "surface_albedo is %s; it must be 0 to 1",
        surfaceAlbedo);
  }
}
