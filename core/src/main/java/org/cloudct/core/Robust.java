package org.cloudct.core;

import java.util.stream.DoubleStream;

/** Statistics that outliers do not sway. */
public final class Robust {
  private Robust() {}

  /** Returns the median, or NaN of no values. */
  public static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Returns Cauchy's weight for a residual, given its square in units of the noise. */
  public static double weight(double squaredResidual) {
    return 1 / (1 + squaredResidual);
  }
}
