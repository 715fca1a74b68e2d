package org.cloudct.simulator.optics;

import org.cloudct.core.surface.CoxMunk;

/** The glass over a level solar panel. */
public final class CoverGlass {
  private static final double INDEX = 1.5;

  private CoverGlass() {}

  /**
   * Returns the share of unpolarised light that enters, by Fresnel's equations, at the cosine of
   * its incidence.
   */
  public static double transmittance(double cosine) {
    return 1 - CoxMunk.fresnel(cosine, INDEX);
  }
}
