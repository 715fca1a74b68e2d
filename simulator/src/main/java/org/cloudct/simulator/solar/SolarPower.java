package org.cloudct.simulator.solar;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cloudct.core.BadInputException;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.core.forecast.SolarFarm;
import org.cloudct.core.forecast.SolarMap;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Environment;
import org.cloudct.simulator.optics.Air;
import org.cloudct.simulator.optics.Scatterer;
import org.cloudct.simulator.transfer.GroundLight;
import org.cloudct.simulator.transfer.Medium;
import org.cloudct.simulator.transfer.Sky;

/**
 * Finds the light and the current on a farm by 3D radiative transfer in five bands.
 *
 * @param albedo of the ground around the farm
 */
public record SolarPower(double albedo) {
  /** Clouds this far to the side of a farm, and of its beam, still light it, m. */
  private static final double MARGIN = 2000;

  /** Clouds farther up-sun than this are left out, m. */
  private static final double LONGEST_SHADOW = 8000;

  private static final double PHOTONS_PER_KM2 = 25_000;

  /** Bounds the time for a large farm or a low sun. */
  private static final int MOST_PHOTONS = 1_000_000;

  /**
   * A band, and the part of the spectrum that it stands for. The values are round, typical ones.
   *
   * @param irradiance above the air, W/(m2 nm)
   * @param response of monocrystalline silicon, A/W
   */
  private record Band(double wavelengthNm, double widthNm, double irradiance, double response) {
    double current() {
      return widthNm * irradiance * response;
    }
  }

  private static final List<Band> BANDS =
      List.of(
          new Band(460, 110, 2.0, 0.30),
          new Band(560, 100, 1.85, 0.41),
          new Band(660, 150, 1.55, 0.50),
          new Band(860, 200, 0.98, 0.60),
          new Band(1060, 160, 0.65, 0.25));

  private record Maps(Plane direct, Plane diffuse, Plane current) {}

  public SolarPower {
    BadInputException.require(
        albedo >= 0 && albedo < 1, "the ground's albedo must be 0 or more, and under 1");
  }

  /** Returns nothing if the farm is outside the grid. Columns that were not seen are NaN. */
  public Optional<SolarMap> over(SolarFarm farm, CloudVoxels cloud, SunPosition sun) {
    return farm.columnsIn(cloud.grid()).map(columns -> map(farm.name(), columns, cloud, sun));
  }

  private SolarMap map(String name, Grid columns, CloudVoxels cloud, SunPosition sun) {
    Grid grid = cloud.grid();
    int west = (int) Math.round((columns.first().x() - grid.first().x()) / grid.spacing().x());
    int south = (int) Math.round((columns.first().y() - grid.first().y()) / grid.spacing().y());
    Plane response = blank(columns);
    if (sun.zenithDegrees() > Sky.LOWEST_SUN_DEGREES) {
      return new SolarMap(name, columns, response, response, response, response, 0);
    }
    double top =
        cloud.voxels().length == 0
            ? 0
            : grid.point(0, 0, grid.k(cloud.voxels()[cloud.voxels().length - 1])).z();
    Vector3 upSun = sun.direction().times(Math.min(top / sun.direction().z(), LONGEST_SHADOW));
    Function<Double, Maps> under =
        deviations ->
            solve(
                cloud.window(
                    west - cells(-upSun.x(), grid.spacing().x()),
                    south - cells(-upSun.y(), grid.spacing().y()),
                    columns.nx()
                        + cells(-upSun.x(), grid.spacing().x())
                        + cells(upSun.x(), grid.spacing().x()),
                    columns.ny()
                        + cells(-upSun.y(), grid.spacing().y())
                        + cells(upSun.y(), grid.spacing().y()),
                    deviations),
                columns,
                sun,
                PHOTONS_PER_KM2);
    Maps best = under.apply(0.0);
    Maps thicker = under.apply(1.0);
    Maps thinner = under.apply(-1.0);
    for (int n = 0; n < response.values().length; n++) {
      response.values()[n] =
          (thicker.current().values()[n] - thinner.current().values()[n])
              / best.current().values()[n];
      if (cloud.unknown().get(grid.index(west + columns.i(n), south + columns.j(n), 0))) {
        for (Plane plane : List.of(best.direct(), best.diffuse(), best.current(), response)) {
          plane.values()[n] = Float.NaN;
        }
      }
    }
    Grid patch = Grid.centred(2, 2, 2, new Vector3(100, 100, 100));
    return new SolarMap(
        name,
        columns,
        best.direct(),
        best.diffuse(),
        best.current(),
        response,
        solve(Field.zeros(patch), patch, sun, 100 * PHOTONS_PER_KM2).current().values()[0]);
  }

  private static int cells(double reach, double spacing) {
    return (int) Math.ceil((MARGIN + Math.max(0, reach)) / spacing);
  }

  private Maps solve(Field extinction, Grid columns, SunPosition sun, double photonsPerKm2) {
    Medium medium = Medium.periodic(extinction);
    double photons = Math.min(MOST_PHOTONS, photonsPerKm2 * extinction.grid().areaKm2());
    double total = BANDS.stream().mapToDouble(Band::current).sum();
    Maps maps = new Maps(blank(columns), blank(columns), blank(columns));
    for (Band band : BANDS) {
      // Droplets treat all these bands alike; the air does not.
      Sky sky =
          new Sky(
              medium,
              Scatterer.standardDroplets(Environment.OCEAN.wavelengthNm()),
              Air.at(band.wavelengthNm()),
              albedo,
              sun);
      GroundLight light =
          new GroundLight(
              sky, (int) (photons * band.current() / total) + 1, (long) band.wavelengthNm());
      double watts = band.irradiance() * band.widthNm() * sun.direction().z();
      for (int n = 0; n < maps.current().values().length; n++) {
        Vector3 place = columns.point(columns.i(n), columns.j(n), 0);
        GroundLight.Irradiance irradiance = light.at(place.x(), place.y());
        maps.direct().values()[n] += (float) (watts * irradiance.direct());
        maps.diffuse().values()[n] += (float) (watts * irradiance.diffuse());
        maps.current().values()[n] += (float) (watts * band.response() * irradiance.underGlass());
      }
    }
    return maps;
  }

  private static Plane blank(Grid columns) {
    return new Plane(columns.nx(), columns.ny(), new float[columns.nx() * columns.ny()]);
  }
}
