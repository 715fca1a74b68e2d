package org.cloudct.simulator.optics;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * The scattering matrices of water droplets, by size, from which that of any gamma distribution is
 * a short sum. Each size is worked out when it is first needed. Any thread may use it.
 */
public final class SizeTable {
  /** Elements 11, 12, 33 and 34. */
  static final int ELEMENTS = 4;

  private static final double SMALLEST_UM = 0.02;

  /** The step in the logarithm of the radius. Over it, no distribution changes much. */
  private static final double STEP = 0.02;

  private static final int SIZES = 480;

  /** Spheres in each step, which average out their resonances. */
  private static final int SPHERES = 14;

  /** Sizes that hold less than this share of the peak of the cross-section are left out. */
  private static final double NEGLIGIBLE = 1e-4;

  private final double wavelengthNm;
  private final double index;
  private final double[] cosines;

  /** By size, (element, angle), over the square of the size parameter. */
  private final AtomicReferenceArray<double[][]> matrices = new AtomicReferenceArray<>(SIZES);

  /** Makes a table for a refractive index, at the cosines of some scattering angles. */
  public SizeTable(double wavelengthNm, double index, double[] cosines) {
    this.wavelengthNm = wavelengthNm;
    this.index = index;
    this.cosines = cosines.clone();
  }

  /** Returns the refractive index of water, by Cauchy's form. */
  public static double waterIndex(double wavelengthNm) {
    return 1.3242 + 3080 / (wavelengthNm * wavelengthNm);
  }

  /**
   * Returns the elements 11, 12, 33 and 34 at each angle, in 1/sr, for a gamma distribution. They
   * are normalised as if every droplet scattered twice the light that falls on it, as large ones
   * do.
   */
  public double[][] gamma(double effectiveRadiusUm, double effectiveVariance) {
    double[] areas = new double[SIZES];
    for (int size = 0; size < SIZES; size++) {
      double relative = radius(size) / effectiveRadiusUm;
      areas[size] = Math.exp((Math.log(relative) - relative + 1) / effectiveVariance);
    }
    int[] sizes = IntStream.range(0, SIZES).filter(size -> areas[size] > NEGLIGIBLE).toArray();
    double total = Arrays.stream(sizes).mapToDouble(size -> areas[size]).sum();
    // No lock is held, since the threads that share this work may ask for the same sizes.
    int[] missing = Arrays.stream(sizes).filter(size -> matrices.get(size) == null).toArray();
    Arrays.stream(missing).parallel().forEach(size -> matrices.set(size, average(size)));
    double[][] sum = new double[ELEMENTS][cosines.length];
    for (int size : sizes) {
      add(sum, areas[size] / total / (2 * Math.PI), matrices.get(size));
    }
    return sum;
  }

  private static double radius(double size) {
    return SMALLEST_UM * Math.exp(size * STEP);
  }

  private double[][] average(int size) {
    double[][] sum = new double[ELEMENTS][cosines.length];
    for (int n = 0; n < SPHERES; n++) {
      double x = 2000 * Math.PI * radius(size + (n + 0.5) / SPHERES - 0.5) / wavelengthNm;
      add(sum, 1 / (SPHERES * x * x), new MieSphere(x, index, 0).matrix(cosines));
    }
    return sum;
  }

  private static void add(double[][] sum, double weight, double[][] matrix) {
    for (int e = 0; e < ELEMENTS; e++) {
      double[] into = sum[e];
      double[] from = matrix[e];
      for (int a = 0; a < into.length; a++) {
        into[a] += weight * from[a];
      }
    }
  }
}
