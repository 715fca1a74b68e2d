package org.cloudct.core.carving;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A rectangle of values, row by row, whose edge values extend outward. */
public record Plane(int width, int height, float[] values) {
  private static final int FINE_BITS = 10;

  /** Steps to a pixel in fixed point, which spares conversions between whole numbers and floats. */
  public static final int FINE = 1 << FINE_BITS;

  private static final float[] SHARES = new float[FINE];

  static {
    for (int n = 0; n < FINE; n++) {
      SHARES[n] = (float) n / FINE;
    }
  }

  /** Interpolates bilinearly. */
  public float sample(float col, float row) {
    float c = col > 0 ? (col < width - 1 ? col : width - 1) : 0;
    float r = row > 0 ? (row < height - 1 ? row : height - 1) : 0;
    int left = (int) c;
    int top = (int) r;
    int p = top * width + left;
    int right = left < width - 1 ? 1 : 0;
    int below = top < height - 1 ? p + width : p;
    float upper = values[p] + (c - left) * (values[p + right] - values[p]);
    float lower = values[below] + (c - left) * (values[below + right] - values[below]);
    return upper + (r - top) * (lower - upper);
  }

  /**
   * Interpolates, faster, at places that are known to be short of the last row and column. Places
   * are whole numbers of {@link #FINE} steps to a pixel: a centre, and offsets from it. The values
   * go to {@code out}, from {@code at} on.
   */
  public void sampleInside(int col, int row, int[] across, int[] down, float[] out, int at) {
    for (int t = 0; t < across.length; t++) {
      int c = col + across[t];
      int r = row + down[t];
      int p = (r >> FINE_BITS) * width + (c >> FINE_BITS);
      float share = SHARES[c & (FINE - 1)];
      float upper = values[p] + share * (values[p + 1] - values[p]);
      float lower = values[p + width] + share * (values[p + width + 1] - values[p + width]);
      out[at + t] = upper + SHARES[r & (FINE - 1)] * (lower - upper);
    }
  }

  /** Applies the 3 x 3 binomial filter. */
  public Plane smoothed() {
    return filtered(1);
  }

  /** Smooths and keeps every second value: pixel (c, r) of the result lies at (2c, 2r). */
  public Plane halved() {
    return filtered(2);
  }

  /** Returns a copy under a Gaussian filter, whose standard deviation is in pixels. */
  public Plane blurred(double sigma) {
    if (sigma > 2.5) {
      // A wide filter loses nothing on half the pixels. Halving and interpolating blur a little
      // too.
      return halved().blurred(Math.sqrt(sigma * sigma - 1) / 2).doubled(width, height);
    }
    int reach = (int) (3 * sigma + 0.5);
    double[] kernel =
        IntStream.rangeClosed(-reach, reach)
            .mapToDouble(n -> n == 0 ? 1 : Math.exp(-n * n / (2 * sigma * sigma)))
            .toArray();
    double total = Arrays.stream(kernel).sum();
    float[] result = new float[values.length];
    float[] line = new float[width + 2 * reach];
    // Loops are vectorised only if all their arrays share one index, so rows are copied into place.
    float[] source = new float[width];
    float[] sum = new float[width];
    for (int row = 0; row < height; row++) {
      Arrays.fill(sum, 0);
      for (int t = 0; t < kernel.length; t++) {
        System.arraycopy(
            values, Math.max(0, Math.min(height - 1, row + t - reach)) * width, source, 0, width);
        addTo(sum, (float) (kernel[t] / total), source);
      }
      System.arraycopy(sum, 0, line, reach, width);
      Arrays.fill(line, 0, reach, sum[0]);
      Arrays.fill(line, reach + width, line.length, sum[width - 1]);
      Arrays.fill(sum, 0);
      for (int t = 0; t < kernel.length; t++) {
        System.arraycopy(line, t, source, 0, width);
        addTo(sum, (float) (kernel[t] / total), source);
      }
      System.arraycopy(sum, 0, result, row * width, width);
    }
    return new Plane(width, height, result);
  }

  private static void addTo(float[] sum, float weight, float[] source) {
    for (int n = 0; n < sum.length; n++) {
      sum[n] += weight * source[n];
    }
  }

  /** Undoes the halving of a plane of this size, by interpolation. */
  private Plane doubled(int newWidth, int newHeight) {
    float[] result = new float[newWidth * newHeight];
    for (int row = 0, p = 0; row < newHeight; row++) {
      int upper = row / 2 * width;
      int lower = Math.min(height - 1, (row + 1) / 2) * width;
      for (int col = 0; col < newWidth; col++) {
        int left = col >> 1;
        int right = Math.min(width - 1, (col + 1) >> 1);
        result[p++] =
            (values[upper + left]
                    + values[upper + right]
                    + values[lower + left]
                    + values[lower + right])
                / 4;
      }
    }
    return new Plane(newWidth, newHeight, result);
  }

  private Plane filtered(int step) {
    int newWidth = (width + step - 1) / step;
    int newHeight = (height + step - 1) / step;
    float[] result = new float[newWidth * newHeight];
    float[] line = new float[width + 2];
    for (int row = 0; row < newHeight; row++) {
      int middle = row * step * width;
      int above = row > 0 ? middle - width : middle;
      int below = row * step < height - 1 ? middle + width : middle;
      for (int c = 0; c < width; c++) {
        line[c + 1] = values[above + c] + 2 * values[middle + c] + values[below + c];
      }
      line[0] = line[1];
      line[width + 1] = line[width];
      for (int c = 0; c < newWidth; c++) {
        result[row * newWidth + c] =
            (line[c * step] + 2 * line[c * step + 1] + line[c * step + 2]) / 16;
      }
    }
    return new Plane(newWidth, newHeight, result);
  }
}
