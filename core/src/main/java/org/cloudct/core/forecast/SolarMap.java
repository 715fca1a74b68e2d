package org.cloudct.core.forecast;

import java.util.Locale;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Grid;

/**
 * Sunlight on a farm, for each column of a grid. Irradiance is on level ground, from 400 to 1120
 * nm.
 *
 * @param direct W/m2
 * @param diffuse W/m2
 * @param current A for each m2 of panel
 * @param response current with extinction one standard deviation higher, less that with it lower,
 *     over the current
 * @param clearCurrent A/m2 under a cloudless sky
 */
public record SolarMap(
    String farm,
    Grid columns,
    Plane direct,
    Plane diffuse,
    Plane current,
    Plane response,
    double clearCurrent) {
  /** Returns the farm's mean current, A/m2. */
  public double meanCurrent() {
    return IntStream.range(0, current.values().length)
        .mapToDouble(n -> current.values()[n])
        .average()
        .orElseThrow();
  }

  /** Says the main things in a sentence. */
  public String describe() {
    return clearCurrent > 0
        ? String.format(
            Locale.ROOT,
            "solar farm %s: %.0f A/m2, %.0f%% of a clear sky's",
            farm,
            meanCurrent(),
            100 * meanCurrent() / clearCurrent)
        : "solar farm " + farm + ": the sun is too low";
  }
}
