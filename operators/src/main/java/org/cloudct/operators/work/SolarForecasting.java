package org.cloudct.operators.work;

import java.util.List;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.core.forecast.SolarFarm;
import org.cloudct.core.forecast.SolarMap;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Site;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Forecasts;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.ForecastRecord;
import org.cloudct.simulator.solar.SolarPower;

/** Finds the light and the current on each configured farm that an edition covers. */
public final class SolarForecasting extends Forecasting {
  private static final long serialVersionUID = 1;

  public SolarForecasting(Settings settings) {
    super(settings);
  }

  @Override
  List<Task> plan(Edition edition) {
    Site site = Geometries.site(edition.getGrid());
    SolarPower power = new SolarPower(settings.number(Setting.GROUND_ALBEDO));
    return settings.farms().stream()
        .flatMap(farm -> farm.at(site).stream())
        .<Task>flatMap(
            farm ->
                farm
                    .columnsIn(Geometries.grid(edition.getGrid()))
                    .map(columns -> new FarmTask(power, farm, columns, edition))
                    .stream())
        .toList();
  }

  private record FarmTask(SolarPower power, SolarFarm farm, Grid columns, Edition edition)
      implements Task {
    @Override
    public ForecastRecord.Builder make(CloudVoxels cloud) {
      SolarMap map = power.over(farm, cloud, Geometries.decode(edition.getSun())).orElseThrow();
      return ForecastRecord.newBuilder()
          .setSolar(Forecasts.encode(map, Geometries.site(edition.getGrid())))
          .addAllFlags(Tiles.encode(map.flags(cloud.flags())));
    }

    @Override
    public ForecastRecord.Builder unknown(String summary) {
      Plane none = new Plane(1, 1, new float[] {Float.NaN});
      SolarMap map =
          new SolarMap(farm.name(), columns.window(0, 0, 1, 1), none, none, none, none, Double.NaN);
      return ForecastRecord.newBuilder()
          .setSolar(
              Forecasts.encode(map, Geometries.site(edition.getGrid())).toBuilder()
                  .setSummary("solar farm " + farm.name() + ": " + summary));
    }
  }
}
