package org.cloudct.simulator.optics;

/** The glass over a level solar panel. */
public final class CoverGlass {
  private static final double INDEX = 1.5;

  private CoverGlass() {}

  /**
   * Returns the share of unpolarised light that enters, by Fresnel's equations, at the cosine of
   * its incidence.
   */
  public static double transmittance(double cosine) {
    double refracted = Math.sqrt(1 - (1 - cosine * cosine) / (INDEX * INDEX));
    double across = (cosine - INDEX * refracted) / (cosine + INDEX * refracted);
    double along = (INDEX * cosine - refracted) / (INDEX * cosine + refracted);
    return 1 - (across * across + along * along) / 2;
  }
}
