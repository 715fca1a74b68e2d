package org.cloudct.core.cloud;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.cloudct.core.BadInputException;
import org.cloudct.core.text.Table;

/**
 * A quantity against height: linear between its points, and constant beyond them.
 *
 * @param heights m, ascending
 */
public record Profile(double[] heights, double[] values) {
  /** The names that a column of heights may have. */
  public static final String HEIGHT = "height|altitude|alt|z|hght";

  /** Reads one column of a table against its heights, which may be in m or km and in any order. */
  public static Profile of(Table table, String column, DoubleUnaryOperator convert) {
    String unit = table.unit(HEIGHT).orElseThrow();
    BadInputException.require(
        !unit.matches(".*\\b(ft|feet)\\b.*"), "heights are in feet; give m or km");
    double metres = unit.matches(".*\\b(km|kilomet\\w+)\\b.*") ? 1000 : 1;
    double[] heights = table.column(HEIGHT);
    double[] values = table.column(column);
    TreeMap<Double, Double> points = new TreeMap<>();
    for (int n = 0; n < heights.length; n++) {
      Double earlier = points.put(heights[n] * metres, convert.applyAsDouble(values[n]));
      BadInputException.require(
          earlier == null || earlier == convert.applyAsDouble(values[n]),
          "the height %s has two different values",
          heights[n]);
    }
    BadInputException.require(
        points.size() > 1 && points.lastKey() - points.firstKey() >= 100,
        "the heights span under 100 m; if they are in km, name the column height_km");
    return new Profile(
        points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
        points.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  public double at(double height) {
    int found = Arrays.binarySearch(heights, height);
    int above = Math.max(1, Math.min(heights.length - 1, found < 0 ? -found - 1 : found));
    double share =
        Math.max(
            0, Math.min(1, (height - heights[above - 1]) / (heights[above] - heights[above - 1])));
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }
}
