package org.cloudct.core.registration;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Finds the top of a smooth function of a few numbers, by Newton's method on its differences. */
final class Peak {
  private static final int MOST_ROUNDS = 8;

  /** A step shorter than this, in scales, ends the climb. */
  private static final double SETTLED = 0.02;

  private static final double DAMPING = 0.8;

  private Peak() {}

  /**
   * Moves a point to the top, and returns its standard deviations if the function is the logarithm
   * of a likelihood.
   *
   * @param scales over which the function is nearly a parabola
   */
  static double[] climb(ToDoubleFunction<double[]> function, double[] point, double[] scales) {
    int size = point.length;
    RealMatrix covariance = MatrixUtils.createRealIdentityMatrix(size);
    double moved = SETTLED;
    for (int round = 0; round < MOST_ROUNDS && moved >= SETTLED; round++) {
      ToDoubleFunction<RealVector> near =
          steps ->
              function.applyAsDouble(
                  IntStream.range(0, size)
                      .mapToDouble(n -> point[n] + steps.getEntry(n) * scales[n])
                      .toArray());
      RealMatrix unit = MatrixUtils.createRealIdentityMatrix(size);
      double here = near.applyAsDouble(new ArrayRealVector(size));
      double[] ahead =
          IntStream.range(0, size)
              .parallel()
              .mapToDouble(n -> near.applyAsDouble(unit.getRowVector(n)))
              .toArray();
      double[] behind =
          IntStream.range(0, size)
              .parallel()
              .mapToDouble(n -> near.applyAsDouble(unit.getRowVector(n).mapMultiply(-1)))
              .toArray();
      double[][] fall = new double[size][size];
      IntStream.range(0, size * size)
          .parallel()
          .filter(n -> n / size <= n % size)
          .forEach(
              n -> {
                int a = n / size;
                int b = n % size;
                RealVector both = unit.getRowVector(a).add(unit.getRowVector(b));
                // Differences to one side only would tilt a narrow ridge, and the climb would leave
                // it.
                fall[a][b] =
                    a == b
                        ? 2 * here - ahead[a] - behind[a]
                        : (ahead[a]
                                    + ahead[b]
                                    + behind[a]
                                    + behind[b]
                                    - near.applyAsDouble(both)
                                    - near.applyAsDouble(both.mapMultiply(-1)))
                                / 2
                            - here;
                fall[b][a] = fall[a][b];
              });
      // Away from the top, the function may curve upward. Such a direction is taken to be flat.
      EigenDecompositionSymmetric axes =
          new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(fall));
      covariance =
          axes.getV()
              .multiply(
                  MatrixUtils.createRealDiagonalMatrix(
                      Arrays.stream(axes.getEigenvalues())
                          .map(value -> 1 / Math.max(0.1, value))
                          .toArray()))
              .multiply(axes.getVT());
      RealVector step =
          covariance.operate(
              new ArrayRealVector(ahead).subtract(new ArrayRealVector(behind)).mapDivide(2));
      step = step.mapDivide(Math.max(1, step.getNorm() / 3));
      // The steps are too wide to feel the function's roughness, so the top is where they balance.
      moved = step.getNorm();
      step = step.mapMultiply(DAMPING);
      for (int n = 0; n < size; n++) {
        point[n] += step.getEntry(n) * scales[n];
      }
    }
    RealMatrix last = covariance;
    return IntStream.range(0, size)
        .mapToDouble(n -> scales[n] * Math.sqrt(last.getEntry(n, n)))
        .toArray();
  }
}
