package org.cloudct.core.cloud;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.text.Table;
import org.cloudct.core.text.TextFile;

/**
 * The air's state against height above the surface.
 *
 * @param temperature K
 * @param pressure Pa
 */
public record Sounding(Profile temperature, Profile pressure) {
  static final double GRAVITY = 9.81;

  /** Of dry air, J/(kg K). */
  static final double GAS_CONSTANT = 287.04;

  static final double FREEZING = 273.15;
  private static final double SEA_LEVEL_PRESSURE = 101_500;
  private static final String TEMPERATURE = "temperature|temp|t";
  private static final String PRESSURE = "pressure|pres|p";

  /** The trades off Barbados: the initial state of the BOMEX case, rounded. */
  public static final Sounding BARBADOS =
      hydrostatic(
          new Profile(
              new double[] {0, 520, 1480, 2000, 3000, 6000},
              new double[] {300.0, 294.9, 289.3, 289.8, 283.5, 265.0}));

  /**
   * Reads a table of height, temperature (K or degrees C) and, optionally, pressure (hPa, kPa or
   * Pa).
   */
  public static Sounding read(Path path) {
    return BadInputException.naming(
        path,
        () -> {
          Table table = new Table(TextFile.lines(path), Profile.HEIGHT, TEMPERATURE);
          BadInputException.require(
              !table.unit(TEMPERATURE).orElseThrow().matches("(deg ?)?f(ahrenheit)?"),
              "temperatures are in Fahrenheit; give K or degrees C");
          Profile temperature =
              Profile.of(table, TEMPERATURE, value -> value < 100 ? value + FREEZING : value);
          BadInputException.require(
              Arrays.stream(temperature.values()).allMatch(t -> t > 170 && t < 335),
              "a temperature is outside 170 to 335 K");
          if (table.unit(PRESSURE).isEmpty()) {
            return hydrostatic(temperature);
          }
          double highest = Arrays.stream(table.column(PRESSURE)).max().orElseThrow();
          Profile pressure =
              Profile.of(
                  table,
                  PRESSURE,
                  value -> value * (highest < 115 ? 1000 : highest < 1150 ? 100 : 1));
          double[] values = pressure.values();
          BadInputException.require(
              values[0] > 40_000
                  && values[0] < 115_000
                  && IntStream.range(1, values.length)
                      .allMatch(n -> values[n] > 0 && values[n] <= values[n - 1]),
              "pressure must start between 400 and 1150 hPa, and fall with height");
          return new Sounding(temperature, pressure);
        });
  }

  private static Sounding hydrostatic(Profile temperature) {
    double step = 100;
    double[] heights = IntStream.rangeClosed(0, 200).mapToDouble(n -> n * step).toArray();
    double[] pressures = new double[heights.length];
    Arrays.setAll(
        pressures,
        n ->
            n == 0
                ? SEA_LEVEL_PRESSURE
                : pressures[n - 1]
                    * Math.exp(
                        -GRAVITY * step / GAS_CONSTANT / temperature.at(heights[n] - step / 2)));
    return new Sounding(temperature, new Profile(heights, pressures));
  }
}
