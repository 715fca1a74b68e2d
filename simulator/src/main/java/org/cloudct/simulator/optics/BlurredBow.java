package org.cloudct.simulator.optics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The light that droplets polarise across the plane of scattering, in 1/sr, if others have turned
 * it a little on its way in or out.
 */
public final class BlurredBow {
  /** Standard deviation of the turn by refraction, along one axis, degrees. */
  private static final double REFRACTION_DEGREES = 11;

  /** Half the width of the blur by diffraction, radians, times the size parameter. */
  public static final double DIFFRACTION_WIDTH = 1.28;

  private static final int REACH = PhaseFunction.ANGLES / 6;

  private final double[] diffracted;
  private final double[] refracted;

  BlurredBow(PhaseFunction phase) {
    double[] sharp =
        PhaseFunction.tabulate(cosine -> phase.density(cosine) * phase.polarisation(cosine));
    // Diffraction is half of the scattering, and its peak gives the droplets' size.
    double width = DIFFRACTION_WIDTH / Math.sqrt(8 * Math.PI * phase.density(1));
    diffracted = blurred(sharp, turn -> 1 / (1 + turn * turn / (width * width)));
    refracted =
        blurred(
            sharp, turn -> Math.exp(-Math.pow(Math.toDegrees(turn) / REFRACTION_DEGREES, 2) / 2));
  }

  private static double[] blurred(double[] sharp, DoubleUnaryOperator shape) {
    double[] kernel =
        IntStream.rangeClosed(-REACH, REACH)
            .mapToDouble(a -> shape.applyAsDouble(Math.PI * a / PhaseFunction.ANGLES))
            .toArray();
    double total = Arrays.stream(kernel).sum();
    double[] result = new double[sharp.length];
    for (int a = 0; a < sharp.length; a++) {
      for (int b = Math.max(0, a - REACH); b <= Math.min(sharp.length - 1, a + REACH); b++) {
        result[a] += kernel[b - a + REACH] / total * sharp[b];
      }
    }
    return result;
  }

  /**
   * Returns it at the cosine of the whole turn, for light that was only diffracted by the others.
   */
  public double diffracted(double cosine) {
    return PhaseFunction.between(diffracted, cosine);
  }

  /** Does the same for light that went through them. */
  public double refracted(double cosine) {
    return PhaseFunction.between(refracted, cosine);
  }
}
