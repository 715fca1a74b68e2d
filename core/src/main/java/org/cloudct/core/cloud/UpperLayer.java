package org.cloudct.core.cloud;

/**
 * A layer of cloud above the grid.
 *
 * @param height m
 * @param opticalDepth its mean, as far as its texture shows it. An even veil adds to that unseen
 */
public record UpperLayer(double height, double opticalDepth) {
  /** The share of its scattering that leaves the forward peak, and so spoils the picture below. */
  private static final double BLURRING = 0.44;

  /** The share that goes back up. */
  private static final double REFLECTING = 0.12;

  /** Returns the share of a low cloud's brightness that it lets through, by two zenith cosines. */
  public double transmittance(double sunward, double viewward) {
    return Math.exp(-opticalDepth * (REFLECTING / sunward + BLURRING / viewward));
  }
}
