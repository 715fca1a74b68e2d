package org.cloudct.core.scene;

import java.util.function.UnaryOperator;

/**
 * A view's Stokes parameters Q and U, in its camera's axes, row by row. They are in steps of 1 /
 * {@link #STEPS} of the view's grey level.
 */
public record Polarisation(short[] q, short[] u) {
  public static final int STEPS = 16;

  /** Stands where a lost or saturated pixel is near. */
  public static final short UNKNOWN = Short.MIN_VALUE;

  /** Rounds values in grey levels, of which NaN is unknown. */
  public static Polarisation of(float[] q, float[] u) {
    return new Polarisation(rounded(q), rounded(u));
  }

  private static short[] rounded(float[] levels) {
    short[] steps = new short[levels.length];
    for (int p = 0; p < steps.length; p++) {
      steps[p] =
          Float.isNaN(levels[p])
              ? UNKNOWN
              : (short)
                  Math.max(
                      -Short.MAX_VALUE,
                      Math.min(Short.MAX_VALUE, (int) Math.floor(levels[p] * STEPS + 0.5)));
    }
    return steps;
  }

  /** Returns both channels after the same change. */
  Polarisation map(UnaryOperator<short[]> change) {
    return new Polarisation(change.apply(q), change.apply(u));
  }
}
