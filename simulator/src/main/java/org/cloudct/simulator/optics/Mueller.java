package org.cloudct.simulator.optics;

/**
 * What a scattering or a reflection does to a Stokes vector, over what it does to unpolarised
 * intensity. Q is the light polarised in the plane of scattering, less that across it.
 */
public record Mueller(double m12, double m22, double m33, double m34) {
  /** That of matte ground. */
  public static final Mueller DEPOLARISING = new Mueller(0, 0, 0, 0);
}
