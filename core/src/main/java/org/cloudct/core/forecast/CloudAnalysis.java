package org.cloudct.core.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.cloud.Adiabat;
import org.cloudct.core.cloud.CloudObject;
import org.cloudct.core.cloud.Microphysics;
import org.cloudct.core.cloud.Profile;
import org.cloudct.core.cloud.Sounding;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;

/**
 * Splits a field into clouds, and compares each with a parcel that rose from its base without
 * mixing.
 */
public final class CloudAnalysis {
  /** The core is at least this far sideways from clear air, m. */
  private static final double CORE_DEPTH = 100;

  private final CloudVoxels cloud;
  private final Grid grid;
  private final double coreFraction;
  private final BitSet cloudy = new BitSet();
  private final float[] fractions;
  private final int[] mixing = new int[Forecast.DISTANCE_BINS * Forecast.FRACTION_BINS];
  private final Forecast forecast;

  /**
   * Analyses a field whose cores are taken to hold {@code coreFraction} of the adiabatic water. The
   * paper takes 1.
   */
  public CloudAnalysis(
      CloudVoxels cloud, Sounding sounding, DropletSize droplets, double coreFraction) {
    this.coreFraction = coreFraction;
    this.cloud = cloud;
    grid = cloud.grid();
    fractions = new float[cloud.voxels().length];
    Arrays.stream(cloud.voxels()).forEach(cloudy::set);
    List<CloudObject> objects =
        CloudObject.find(grid, cloudy).stream()
            .sorted(Comparator.comparingInt(object -> -object.voxels().length))
            .toList();
    double level = condensationLevel(objects);
    Map<Double, Profile> adiabats = new HashMap<>();
    List<CloudReport> reports = new ArrayList<>();
    for (CloudObject object : objects) {
      // A fragment aloft condensed its water from the common base, not from its own underside.
      Profile water =
          adiabats.computeIfAbsent(
              Math.min(base(object), level), base -> Adiabat.liquidWater(sounding, base));
      CloudReport report = report(object, water);
      mix(object, report.centre(), water, droplets);
      reports.add(report);
    }
    Plane depth = cloud.blankMap();
    Plane top = cloud.blankMap();
    for (int n = 0; n < fractions.length; n++) {
      int column = grid.column(cloud.voxels()[n]);
      depth.values()[column] += (float) (cloud.median()[n] * grid.spacing().z() / 1000);
      top.values()[column] = (float) grid.point(0, 0, grid.k(cloud.voxels()[n]) + 0.5).z();
    }
    double covered =
        (double)
            IntStream.range(0, depth.values().length).filter(n -> depth.values()[n] > 0).count();
    forecast =
        new Forecast(
            grid,
            covered / (depth.values().length - cloud.unknown().cardinality()),
            level,
            reports,
            depth,
            top,
            mixing);
  }

  public Forecast forecast() {
    return forecast;
  }

  /** Returns liquid water over the adiabatic amount; NaN outside cloud. */
  public Field adiabaticFraction() {
    Field field = Field.zeros(grid);
    Arrays.fill(field.values(), Float.NaN);
    for (int n = 0; n < fractions.length; n++) {
      field.values()[cloud.voxels()[n]] = fractions[n];
    }
    return field;
  }

  /** Whether a voxel is cloud, with no clear air near it on its level. */
  public boolean isCore(int voxel) {
    int reachI = (int) (CORE_DEPTH / grid.spacing().x() + 0.5);
    int reachJ = (int) (CORE_DEPTH / grid.spacing().y() + 0.5);
    for (int dj = -reachJ; dj <= reachJ; dj++) {
      for (int di = -reachI; di <= reachI; di++) {
        double east = Math.max(0, Math.abs(di) - 0.5) * grid.spacing().x();
        double north = Math.max(0, Math.abs(dj) - 0.5) * grid.spacing().y();
        boolean near = east * east + north * north < CORE_DEPTH * CORE_DEPTH;
        if (near
            && !(grid.contains(grid.i(voxel) + di, grid.j(voxel) + dj, 0)
                && cloudy.get(voxel + grid.index(di, dj, 0)))) {
          return false;
        }
      }
    }
    return true;
  }

  private double base(CloudObject object) {
    return grid.point(0, 0, object.upward().getMin() - 0.5).z();
  }

  /** Returns the base at or below which clouds with a quarter of all the volume begin. */
  private double condensationLevel(List<CloudObject> objects) {
    long volume = 0;
    for (CloudObject object :
        objects.stream()
            .map(each -> Map.entry(base(each), each))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList()) {
      volume += object.voxels().length;
      if (4 * volume >= fractions.length) {
        return base(object);
      }
    }
    return Double.NaN;
  }

  private CloudReport report(CloudObject object, Profile water) {
    int[] voxels = object.voxels();
    long columns = Arrays.stream(voxels).map(grid::column).distinct().count();
    double cell = grid.spacing().x() * grid.spacing().y() / 1e6;
    double thickness = grid.spacing().z() / 1000;
    List<CoreLevel> core = new ArrayList<>();
    Arrays.stream(voxels)
        .filter(this::isCore)
        .boxed()
        .collect(Collectors.groupingBy(grid::k, TreeMap::new, Collectors.toList()))
        .forEach(
            (k, level) -> {
              double height = grid.point(0, 0, k).z();
              core.add(
                  CoreLevel.of(
                      cloud,
                      level.stream().mapToInt(cloud::row).toArray(),
                      height,
                      coreFraction * water.at(height)));
            });
    return new CloudReport(
        grid.point(
            object.eastward().getAverage(),
            object.northward().getAverage(),
            object.upward().getAverage()),
        base(object),
        grid.point(0, 0, object.upward().getMax() + 0.5).z(),
        columns * cell,
        voxels.length * cell * thickness,
        Arrays.stream(voxels).mapToDouble(voxel -> cloud.median()[cloud.row(voxel)]).sum()
            * thickness
            / columns,
        core);
  }

  private void mix(CloudObject object, Vector3 centre, Profile water, DropletSize droplets) {
    for (int voxel : object.voxels()) {
      int row = cloud.row(voxel);
      Vector3 place = grid.point(grid.i(voxel), grid.j(voxel), grid.k(voxel));
      double extinction = cloud.median()[row];
      fractions[row] =
          (float)
              (Microphysics.liquidWater(extinction, droplets.radius(grid, voxel, extinction))
                  / water.at(place.z()));
      if (fractions[row] >= 0) {
        int distance =
            Math.min(
                Forecast.DISTANCE_BINS - 1,
                (int) (place.minus(centre).length() / Forecast.DISTANCE_STEP));
        mixing[
            distance * Forecast.FRACTION_BINS
                + Math.min(
                    Forecast.FRACTION_BINS - 1, (int) (fractions[row] / Forecast.FRACTION_STEP))]++;
      }
    }
  }
}
