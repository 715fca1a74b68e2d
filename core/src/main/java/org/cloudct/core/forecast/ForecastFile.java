package org.cloudct.core.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.cloud.Adiabat;
import org.cloudct.core.cloud.Profile;
import org.cloudct.core.cloud.Sounding;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.core.netcdf.Variable;
import org.cloudct.core.product.Product;

/** Describes forecasts by the CF conventions. */
public final class ForecastFile {
  /** The value of the global attribute {@code forecast_format}. */
  public static final int FORMAT = 1;

  private ForecastFile() {}

  /** Joins variables under the global attributes of every forecast file. */
  public static Dataset dataset(String summary, List<Variable> variables) {
    return new Dataset(
        Map.of(
            "Conventions",
            "CF-1.10",
            "title",
            "Forecast products from cloud extinction",
            "forecast_format",
            FORMAT,
            "summary",
            summary),
        variables);
  }

  /** Returns the coordinates, the maps, the table of clouds and the histogram of mixing. */
  public static List<Variable> variables(Forecast forecast) {
    List<Variable> variables = new ArrayList<>(GridAxes.variables(forecast.grid()));
    variables.addAll(
        List.of(
            scalar(
                "cloud_fraction",
                "1",
                "share of the columns seen that hold cloud",
                forecast.cloudFraction()),
            scalar(
                "condensation_level",
                "m",
                "common base of the clouds",
                forecast.condensationLevel()),
            map(
                "optical_depth",
                "",
                "1",
                "vertical optical depth of cloud",
                forecast.opticalDepth()),
            map(
                "top_height",
                "",
                "m",
                "height of the highest cloud; 0 without cloud",
                forecast.topHeight()),
            steps(
                "distance",
                "m",
                "distance from the cloud's centre: lower edge of the bin",
                Forecast.DISTANCE_BINS,
                0,
                Forecast.DISTANCE_STEP),
            steps(
                "fraction",
                "1",
                "adiabatic fraction: lower edge of the bin",
                Forecast.FRACTION_BINS,
                0,
                Forecast.FRACTION_STEP),
            Variable.of(
                "mixing_histogram",
                List.of("distance", "fraction"),
                List.of(Forecast.DISTANCE_BINS, Forecast.FRACTION_BINS),
                forecast.mixing(),
                Map.of("units", "1", "long_name", "cloudy voxels in each bin"))));
    if (forecast.clouds().isEmpty()) {
      return variables;
    } // A classic file has no empty dimension.
    variables.addAll(clouds(forecast));
    return variables;
  }

  private static List<Variable> clouds(Forecast forecast) {
    return List.of(
        perCloud(forecast, "cloud_x", "m", "centre, east", cloud -> cloud.centre().x()),
        perCloud(forecast, "cloud_y", "m", "centre, north", cloud -> cloud.centre().y()),
        perCloud(forecast, "cloud_base", "m", "lowest height", CloudReport::base),
        perCloud(forecast, "cloud_top", "m", "greatest height", CloudReport::top),
        perCloud(forecast, "cloud_area", "km2", "area seen from above", CloudReport::area),
        perCloud(forecast, "cloud_volume", "km3", "volume", CloudReport::volume),
        perCloud(
            forecast,
            "cloud_optical_depth",
            "1",
            "mean vertical optical depth",
            CloudReport::opticalDepth),
        perCloud(
            forecast,
            "cloud_has_core",
            "1",
            "1 if some of the cloud is 100 m from its edge",
            cloud -> cloud.core().isEmpty() ? 0 : 1),
        perCloud(
            forecast,
            "cloud_rain_probability",
            "1",
            "probability that the radius passes 14 um on some level",
            CloudReport::rainChance),
        perLevel(
            forecast,
            "effective_radius",
            "um",
            "effective radius of droplets in the core",
            CoreLevel::radius),
        perLevel(
            forecast,
            "effective_radius_p05",
            "um",
            "5th percentile, for fully correlated errors",
            CoreLevel::low),
        perLevel(
            forecast,
            "effective_radius_p95",
            "um",
            "95th percentile, for fully correlated errors",
            CoreLevel::high),
        perLevel(
            forecast,
            "rain_probability",
            "1",
            "probability that the radius passes 14 um",
            CoreLevel::rainChance));
  }

  /**
   * Returns the adiabatic fraction in 3D, and the adiabatic water that goes with the common base.
   */
  public static List<Variable> variables(CloudAnalysis analysis, Sounding sounding) {
    Grid grid = analysis.forecast().grid();
    double base = analysis.forecast().condensationLevel();
    Profile water = Adiabat.liquidWater(sounding, Double.isNaN(base) ? 0 : base);
    return List.of(
        new Variable(
            "adiabatic_fraction",
            Product.AXES,
            List.of(grid.nz(), grid.ny(), grid.nx()),
            NumberType.FLOAT,
            described("1", "liquid water over the adiabatic amount"),
            () -> analysis.adiabaticFraction().values()),
        floats(
            "adiabatic_liquid_water",
            List.of("z"),
            List.of(grid.nz()),
            "g m-3",
            "liquid water of a parcel from the condensation level",
            n -> Double.isNaN(base) ? base : water.at(grid.point(0, 0, n).z())));
  }

  /** Returns a farm's maps, on coordinates of their own. */
  public static List<Variable> variables(SolarMap solar) {
    Grid grid = solar.columns();
    return List.of(
        steps(
            "solar_x",
            "m",
            "distance east of the origin",
            grid.nx(),
            grid.first().x(),
            grid.spacing().x()),
        steps(
            "solar_y",
            "m",
            "distance north of the origin",
            grid.ny(),
            grid.first().y(),
            grid.spacing().y()),
        map(
            "direct_irradiance",
            "solar_",
            "W m-2",
            "direct sunlight on level ground, 400 to 1120 nm",
            solar.direct()),
        map(
            "diffuse_irradiance",
            "solar_",
            "W m-2",
            "diffuse light on level ground, 400 to 1120 nm",
            solar.diffuse()),
        map(
            "solar_current",
            "solar_",
            "A m-2",
            "current of level silicon panels under glass",
            solar.current()),
        map(
            "solar_response",
            "solar_",
            "1",
            "relative response of the current to plus and minus one standard deviation",
            solar.response()),
        scalar(
            "clear_sky_current", "A m-2", "current under a cloudless sky", solar.clearCurrent()));
  }

  private static Variable perCloud(
      Forecast forecast,
      String name,
      String units,
      String meaning,
      ToDoubleFunction<CloudReport> value) {
    return floats(
        name,
        List.of("cloud"),
        List.of(forecast.clouds().size()),
        units,
        meaning,
        n -> value.applyAsDouble(forecast.clouds().get(n)));
  }

  private static Variable perLevel(
      Forecast forecast,
      String name,
      String units,
      String meaning,
      ToDoubleFunction<CoreLevel> value) {
    Grid grid = forecast.grid();
    return floats(
        name,
        List.of("cloud", "z"),
        List.of(forecast.clouds().size(), grid.nz()),
        units,
        meaning,
        n ->
            forecast.clouds().get(n / grid.nz()).core().stream()
                .filter(
                    level ->
                        Math.abs(level.height() - grid.point(0, 0, n % grid.nz()).z())
                            < grid.spacing().z() / 2)
                .mapToDouble(value)
                .findFirst()
                .orElse(Double.NaN));
  }

  private static Variable map(
      String name, String prefix, String units, String meaning, Plane plane) {
    return Variable.of(
        name,
        List.of(prefix + "y", prefix + "x"),
        List.of(plane.height(), plane.width()),
        plane.values(),
        described(units, meaning));
  }

  private static Variable scalar(String name, String units, String meaning, double value) {
    return floats(name, List.of(), List.of(), units, meaning, n -> value);
  }

  private static Variable steps(
      String name, String units, String meaning, int count, double first, double step) {
    return Variable.of(
        name,
        List.of(name),
        List.of(count),
        IntStream.range(0, count).mapToDouble(n -> first + n * step).toArray(),
        Map.of("units", units, "long_name", meaning));
  }

  private static Variable floats(
      String name,
      List<String> dimensions,
      List<Integer> shape,
      String units,
      String meaning,
      IntToDoubleFunction value) {
    float[] values = new float[shape.stream().reduce(1, Math::multiplyExact)];
    for (int n = 0; n < values.length; n++) {
      values[n] = (float) value.applyAsDouble(n);
    }
    return Variable.of(name, dimensions, shape, values, described(units, meaning));
  }

  private static Map<String, Object> described(String units, String meaning) {
    return Map.of("units", units, "long_name", meaning, "_FillValue", Float.NaN);
  }
}
