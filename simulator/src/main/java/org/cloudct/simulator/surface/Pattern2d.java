package org.cloudct.simulator.surface;

import java.util.SplittableRandom;

/**
 * A made-up map that repeats without a seam.
 *
 * @param cell side of a cell, m
 * @param cosine with {@code sine}, of the angle by which the map is turned
 */
public record Pattern2d(float[] values, double cell, double cosine, double sine) {
  /** Cells along a side. */
  public static final int SIDE = 256;

  /** Lays values out in any direction. */
  public static Pattern2d of(float[] values, double cell, SplittableRandom random) {
    double angle = random.nextDouble(2 * Math.PI);
    return new Pattern2d(values, cell, Math.cos(angle), Math.sin(angle));
  }

  /**
   * Returns fractal noise of mean 0 and variance 1.
   *
   * @param largest cells across its largest features: a power of two
   * @param persistence the amplitude of each finer octave over that of the one before
   */
  public static float[] noise(int largest, double persistence, SplittableRandom random) {
    int side = SIDE / largest;
    float[] values = new float[side * side];
    for (double amplitude = 1; ; amplitude *= persistence, side *= 2) {
      for (int n = 0; n < values.length; n++) {
        values[n] += (float) (amplitude * (random.nextDouble() - 0.5));
      }
      if (side == SIDE) {
        break;
      }
      values = doubled(values, side);
    }
    double sum = 0;
    double squares = 0;
    for (float value : values) {
      sum += value;
      squares += value * value;
    }
    double mean = sum / values.length;
    double scale = 1 / Math.sqrt(squares / values.length - mean * mean);
    for (int n = 0; n < values.length; n++) {
      values[n] = (float) ((values[n] - mean) * scale);
    }
    return values;
  }

  /** Cuts corners, which tends to a smooth spline. */
  private static float[] doubled(float[] values, int side) {
    float[] fine = new float[4 * values.length];
    for (int row = 0, n = 0; row < 2 * side; row++) {
      int near = row / 2 * side;
      int far = ((row / 2 + row % 2 * 2 - 1) & (side - 1)) * side;
      for (int col = 0; col < 2 * side; col++) {
        int other = (col / 2 + col % 2 * 2 - 1) & (side - 1);
        fine[n++] =
            (9 * values[near + col / 2]
                    + 3 * (values[near + other] + values[far + col / 2])
                    + values[far + other])
                / 16;
      }
    }
    return fine;
  }

  /** Interpolates at a place, m. */
  public double at(double x, double y) {
    double u = (cosine * x + sine * y) / cell;
    double v = (cosine * y - sine * x) / cell;
    int col = (int) Math.floor(u);
    int row = (int) Math.floor(v);
    double low = value(col, row) + (u - col) * (value(col + 1, row) - value(col, row));
    double high = value(col, row + 1) + (u - col) * (value(col + 1, row + 1) - value(col, row + 1));
    return low + (v - row) * (high - low);
  }

  private float value(int col, int row) {
    return values[(row & (SIDE - 1)) * SIDE + (col & (SIDE - 1))];
  }
}
