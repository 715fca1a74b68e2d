package org.cloudct.simulator.dataset;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.netcdf.Variable;

/** Reads the dense NetCDF files that large-eddy simulations write. */
final class LesOutput {
  private static final List<String> WATER =
      List.of("lwc", "ql", "qc", "qn", "qcloud", "clw", "liquid_water_content");
  private static final List<String> RADIUS = List.of("reff", "re", "rel", "effective_radius");
  private static final String AXES = "xyz";

  private LesOutput() {}

  static CloudSource parse(Dataset dataset) {
    Variable variable =
        first(dataset, WATER)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the liquid water is missing; it may be named "
                            + String.join(", ", WATER)));
    int[] order = order(variable);
    int rank = order.length;
    double[] z = coordinate(dataset, variable, order[rank - 3]);
    double[] y = coordinate(dataset, variable, order[rank - 2]);
    double[] x = coordinate(dataset, variable, order[rank - 1]);
    DoubleUnaryOperator grams = gramsPerUnit(variable);
    double[] water = variable.transposed(order);
    double[] radius =
        first(dataset, RADIUS)
            .filter(found -> found.shape().equals(variable.shape()))
            .map(
                found ->
                    Arrays.stream(found.transposed(order))
                        .map(r -> found.text("units").equals("m") ? 1e6 * r : r)
                        .toArray())
            .orElse(new double[0]);
    ImportedClouds clouds =
        new ImportedClouds(
            x.length, y.length, step(x), step(y), Arrays.stream(z).sorted().toArray(), true);
    int volume = x.length * y.length * z.length;
    for (int n = 0; n < water.length; n++) {
      if (water[n] > 0) {
        int k = n % volume / (x.length * y.length);
        clouds.add(
            ascending(x, n % x.length),
            ascending(y, n / x.length % y.length),
            ascending(z, k),
            water[n] * grams.applyAsDouble(z[k]),
            radius.length > 0 && radius[n] > 0 ? radius[n] : 0);
      }
      if ((n + 1) % volume == 0) {
        clouds.endSnapshot();
      }
    }
    return clouds.finished();
  }

  private static Optional<Variable> first(Dataset dataset, List<String> names) {
    return names.stream().flatMap(name -> dataset.find(name).stream()).findFirst();
  }

  /**
   * Puts the dimensions in the order (any others, z, y, x). Axes may have names such as xt or zm.
   */
  private static int[] order(Variable variable) {
    IntUnaryOperator axis =
        d -> {
          String name = variable.dimensions().get(d).toLowerCase(Locale.ROOT);
          return name.matches("height|lev(el)?|altitude")
              ? 2
              : name.matches("[xyz].?") ? AXES.indexOf(name.charAt(0)) : 3;
        };
    BadInputException.require(
        Arrays.equals(
            IntStream.range(0, variable.shape().size())
                .map(axis)
                .filter(a -> a < 3)
                .sorted()
                .toArray(),
            new int[] {0, 1, 2}),
        "%s has dimensions %s; expected x, y and z",
        variable.name(),
        variable.dimensions());
    return IntStream.range(0, variable.shape().size())
        .boxed()
        .sorted(Comparator.comparingInt(d -> -axis.applyAsInt(d)))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static double[] coordinate(Dataset dataset, Variable variable, int dimension) {
    Variable axis = dataset.get(variable.dimensions().get(dimension));
    double unit = GridAxes.metresPerUnit(axis);
    BadInputException.require(
        axis.size() == variable.shape().get(dimension) && axis.size() > 1,
        "%s must list the two or more centres of its dimension",
        axis.name());
    return Arrays.stream(axis.doubles()).map(value -> value * unit).toArray();
  }

  private static double step(double[] centres) {
    return Math.abs(centres[centres.length - 1] - centres[0]) / (centres.length - 1);
  }

  private static int ascending(double[] centres, int n) {
    return centres[1] > centres[0] ? n : centres.length - 1 - n;
  }

  /**
   * Returns g/m3 for each unit of the variable, against height. Mixing ratios take the density of
   * the trades.
   */
  private static DoubleUnaryOperator gramsPerUnit(Variable variable) {
    String units =
        variable
            .text("units")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\s^*/.-]", "")
            .replace('\u00b3', '3');
    double grams = units.startsWith("g") ? 1 : 1000;
    if (units.matches("k?gm3")) {
      return height -> grams;
    }
    BadInputException.require(
        units.matches("k?gkg1?|1"),
        "%s has units '%s'; expected g/m3, kg/m3, g/kg or kg/kg",
        variable.name(),
        variable.text("units"));
    return height -> grams * 1.17 * Math.exp(-height / 10_000);
  }
}
