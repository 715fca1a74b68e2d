package org.cloudct.operators.work;

import java.util.List;
import java.util.function.Supplier;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.core.geometry.Site;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Forecasts;
import org.cloudct.operators.wire.Geometries;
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
  List<Supplier<ForecastRecord.Builder>> plan(Edition edition, Supplier<CloudVoxels> cloud) {
    Site site = Geometries.site(edition.getGrid());
    SolarPower power = new SolarPower(settings.number(Setting.GROUND_ALBEDO));
    return settings.farms().stream()
        .flatMap(farm -> farm.at(site).stream())
        .filter(farm -> farm.columnsIn(Geometries.grid(edition.getGrid())).isPresent())
        .<Supplier<ForecastRecord.Builder>>map(
            farm ->
                () ->
                    ForecastRecord.newBuilder()
                        .setSolar(
                            Forecasts.encode(
                                power
                                    .over(farm, cloud.get(), Geometries.decode(edition.getSun()))
                                    .orElseThrow(),
                                site)))
        .toList();
  }
}
