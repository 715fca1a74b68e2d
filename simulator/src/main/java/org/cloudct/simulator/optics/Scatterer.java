package org.cloudct.simulator.optics;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * What a cloud is made of.
 *
 * @param albedo single-scattering albedo, 0 to 1
 */
public record Scatterer(PhaseFunction phase, double albedo) {
  private static final int RADII = 600;
  private static final Map<Double, Scatterer> STANDARD = new ConcurrentHashMap<>();

  /** Returns the paper's droplets: effective radius 10 um and effective variance 0.1. */
  public static Scatterer standardDroplets(double wavelengthNm) {
    return STANDARD.computeIfAbsent(wavelengthNm, nm -> droplets(nm, 10, 0.1));
  }

  /** Averages Mie scattering over a gamma distribution of water droplets, which absorb nothing. */
  public static Scatterer droplets(
      double wavelengthNm, double effectiveRadiusUm, double effectiveVariance) {
    double index = 1.3242 + 3080 / (wavelengthNm * wavelengthNm); // Cauchy's form for water.
    double largest = effectiveRadiusUm * (1 + 6 * Math.sqrt(effectiveVariance));
    double[] cosines =
        IntStream.rangeClosed(0, PhaseFunction.ANGLES).mapToDouble(PhaseFunction::cosine).toArray();
    double[] sum = new double[cosines.length];
    IntStream.rangeClosed(1, RADII)
        .parallel()
        .mapToObj(
            r -> {
              double radius = largest * r / RADII;
              double relative = radius / effectiveRadiusUm;
              double number =
                  Math.exp(
                      (1 / effectiveVariance - 3) * Math.log(relative)
                          - (relative - 1) / effectiveVariance);
              double[] intensities =
                  new MieSphere(2000 * Math.PI * radius / wavelengthNm, index, 0)
                      .intensities(cosines);
              return Arrays.stream(intensities).map(value -> value * number).toArray();
            })
        .forEachOrdered(part -> Arrays.setAll(sum, a -> sum[a] + part[a]));
    return new Scatterer(new PhaseFunction(sum), 1);
  }
}
