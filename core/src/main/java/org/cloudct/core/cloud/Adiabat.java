package org.cloudct.core.cloud;

import java.util.stream.IntStream;

/** A saturated parcel that rises from cloud base without mixing. */
public final class Adiabat {
  private static final double STEP = 20;
  private static final int STEPS = 400;

  /** Of dry air, J/(kg K). */
  private static final double HEAT_CAPACITY = 1005;

  /** Molar mass of water over that of air. */
  private static final double EPSILON = 0.622;

  private Adiabat() {}

  /** Returns its liquid water content, g/m3, against height above the surface. */
  public static Profile liquidWater(Sounding sounding, double base) {
    double[] heights = IntStream.rangeClosed(0, STEPS).mapToDouble(n -> base + n * STEP).toArray();
    double[] water = new double[heights.length];
    double temperature = sounding.temperature().at(base);
    double pressure = sounding.pressure().at(base);
    double total = saturation(temperature, pressure);
    for (int n = 0; n < heights.length; n++) {
      double vapour = saturation(temperature, pressure);
      double density = pressure / (Sounding.GAS_CONSTANT * temperature * (1 + vapour / EPSILON));
      water[n] = 1000 * density * (total - vapour);
      double latentHeat = 2.501e6 - 2370 * (temperature - Sounding.FREEZING);
      double release = latentHeat * vapour / (Sounding.GAS_CONSTANT * temperature);
      // The saturated lapse rate, and the weight of the moist air.
      temperature -=
          STEP
              * Sounding.GRAVITY
              * (1 + release)
              / (HEAT_CAPACITY + release * latentHeat * EPSILON / temperature);
      pressure -= STEP * Sounding.GRAVITY * density * (1 + vapour);
    }
    return new Profile(heights, water);
  }

  /** Returns the saturation mixing ratio, kg/kg, by Bolton's form of the vapour pressure. */
  private static double saturation(double temperature, double pressure) {
    double vapourPressure =
        611.2 * Math.exp(17.67 * (temperature - Sounding.FREEZING) / (temperature - 29.65));
    return EPSILON * vapourPressure / (pressure - vapourPressure);
  }
}
