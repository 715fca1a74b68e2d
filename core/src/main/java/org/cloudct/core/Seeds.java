package org.cloudct.core;

import java.util.SplittableRandom;

/** Independent random streams that depend on a seed and an index alone, never on thread timing. */
public final class Seeds {
  private Seeds() {}

  /** Returns stream number {@code index} of the family that {@code seed} names. */
  public static SplittableRandom stream(long seed, long index) {
    return new SplittableRandom(
        new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong());
  }

  /** Draws from the distribution whose logarithm is uniform between the bounds. */
  public static double logUniform(SplittableRandom random, double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }
}
