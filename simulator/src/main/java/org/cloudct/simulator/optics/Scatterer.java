package org.cloudct.simulator.optics;

import java.util.Arrays;
import java.util.List;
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
  private static final Map<List<Double>, Scatterer> MADE = new ConcurrentHashMap<>();

  /** Returns the paper's droplets: effective radius 10 um and effective variance 0.1. */
  public static Scatterer standardDroplets(double wavelengthNm) {
    return ofRadius(wavelengthNm, 10);
  }

  /** Returns droplets of an effective radius, um, and effective variance 0.1. Each is made once. */
  public static Scatterer ofRadius(double wavelengthNm, double effectiveRadiusUm) {
    List<Double> key = List.of(wavelengthNm, effectiveRadiusUm);
    Scatterer made = MADE.get(key);
    if (made == null) {
      // Not inside the map's lock: the threads that share this work may ask for the same droplets.
      made = droplets(wavelengthNm, effectiveRadiusUm, 0.1);
      MADE.put(key, made);
    }
    return made;
  }

  /** Averages Mie scattering over a gamma distribution of water droplets, which absorb nothing. */
  public static Scatterer droplets(
      double wavelengthNm, double effectiveRadiusUm, double effectiveVariance) {
    double index = 1.3242 + 3080 / (wavelengthNm * wavelengthNm); // Cauchy's form for water.
    double largest = effectiveRadiusUm * (1 + 6 * Math.sqrt(effectiveVariance));
    double[] cosines =
        IntStream.rangeClosed(0, PhaseFunction.ANGLES).mapToDouble(PhaseFunction::cosine).toArray();
    double[][] sum = new double[4][cosines.length];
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
              return Arrays.stream(
                      new MieSphere(2000 * Math.PI * radius / wavelengthNm, index, 0)
                          .matrix(cosines))
                  .map(element -> Arrays.stream(element).map(value -> value * number).toArray())
                  .toList();
            })
        .forEachOrdered(
            part ->
                IntStream.range(0, sum.length)
                    .forEach(e -> Arrays.setAll(sum[e], a -> sum[e][a] + part.get(e)[a])));
    return new Scatterer(new PhaseFunction(sum[0], sum[1], sum[2], sum[3]), 1);
  }
}
