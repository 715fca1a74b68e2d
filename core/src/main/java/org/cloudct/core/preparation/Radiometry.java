package org.cloudct.core.preparation;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cloudct.core.Robust;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;

/**
 * A matte surface under thin air, fitted to the views' backgrounds. What a view has left over is
 * its gain error or, if it is large, glint.
 *
 * @param surface reflectance of the surface as seen from above the air
 * @param haze the air's optical depth times 3 / 16
 */
record Radiometry(SunPosition sun, Vector3 centre, double surface, double haze) {
  private static final double TYPICAL_DEPTH = 0.043;
  private static final double TYPICAL_HAZE = 1.06 * TYPICAL_DEPTH * 3 / 16;

  /** The prior on haze weighs as much as a view that is 2% off, at a 15% change. */
  private static final double HAZE_STIFFNESS = 0.02 / (0.15 * TYPICAL_HAZE);

  private static final double GLINT_RATIO = 1.3;

  /** Gain errors below this are within the fit's own error, and are left alone. */
  private static final double SMALLEST_ERROR = 0.008;

  static Radiometry fit(List<Exposure> exposures, SunPosition sun, Vector3 centre) {
    Radiometry ground = new Radiometry(sun, centre, 1, 0);
    Radiometry air = new Radiometry(sun, centre, 0, 1);
    // Glint only brightens, so start from the darker views.
    double start =
        exposures.stream()
            .mapToDouble(
                e ->
                    (e.backgroundReflectance(sun) - TYPICAL_HAZE * air.expected(e))
                        / ground.expected(e))
            .sorted()
            .skip(exposures.size() / 4)
            .findFirst()
            .orElse(0);
    Radiometry fit = new Radiometry(sun, centre, start, TYPICAL_HAZE);
    for (int round = 0; round < 5 && !exposures.isEmpty(); round++) {
      double gg = 1e-9;
      double ga = 0;
      double aa = HAZE_STIFFNESS * HAZE_STIFFNESS;
      double gy = 0;
      double ay = aa * TYPICAL_HAZE;
      for (Exposure exposure : exposures) {
        double weight = Math.pow(Robust.weight(Math.pow((fit.ratio(exposure) - 1) / 0.15, 2)), 2);
        double g = ground.expected(exposure) / exposure.backgroundReflectance(sun);
        double a = air.expected(exposure) / exposure.backgroundReflectance(sun);
        gg += weight * g * g;
        ga += weight * g * a;
        aa += weight * a * a;
        gy += weight * g;
        ay += weight * a;
      }
      double determinant = gg * aa - ga * ga;
      fit =
          new Radiometry(
              sun, centre, (gy * aa - ay * ga) / determinant, (ay * gg - gy * ga) / determinant);
    }
    return fit;
  }

  private double expected(Exposure exposure) {
    Vector3 view = exposure.camera().directionFrom(centre);
    double cosine = view.dot(sun.direction());
    return surface * Math.exp(-TYPICAL_DEPTH / view.z())
        + haze * (1 + cosine * cosine) / (view.z() * Math.max(0.1, sun.direction().z()));
  }

  private double ratio(Exposure exposure) {
    return exposure.backgroundReflectance(sun) / expected(exposure);
  }

  boolean glints(Exposure exposure) {
    return ratio(exposure) > GLINT_RATIO;
  }

  /** Returns the factor for each satellite's gain; none where the views agree already. */
  Map<Integer, Double> corrections(List<Exposure> exposures) {
    double error =
        Math.sqrt(
            exposures.stream().mapToDouble(e -> Math.pow(ratio(e) - 1, 2)).average().orElse(0));
    return error < SMALLEST_ERROR
        ? Map.of()
        : exposures.stream()
            .filter(e -> ratio(e) > 1 / GLINT_RATIO)
            .collect(Collectors.toMap(e -> e.view().satellite(), e -> 1 / ratio(e)));
  }
}
