package org.cloudct.models.features;

import java.util.Arrays;

/** Numbers for the network, in row-major order. */
public record Matrix(float[] values, long[] shape) {
  public static Matrix zeros(long... shape) {
    return new Matrix(
        new float[Math.toIntExact(Arrays.stream(shape).reduce(1, Math::multiplyExact))], shape);
  }

  /** Writes numbers from a place on, and returns the place after them. */
  int put(int at, double... numbers) {
    for (int n = 0; n < numbers.length; n++) {
      values[at + n] = (float) numbers[n];
    }
    return at + numbers.length;
  }
}
