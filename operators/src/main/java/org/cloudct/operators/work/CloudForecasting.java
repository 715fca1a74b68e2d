package org.cloudct.operators.work;

import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.OpenContext;
import org.cloudct.core.cloud.Sounding;
import org.cloudct.core.forecast.CloudAnalysis;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.operators.meters.MetricsServer;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Forecasts;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.ForecastRecord;
import org.jspecify.annotations.Nullable;

/** Finds an edition's clouds, with their droplet sizes and mixing. */
public final class CloudForecasting extends Forecasting {
  private static final long serialVersionUID = 1;
  private transient Sounding sounding;
  private transient @Nullable MetricsServer server;

  public CloudForecasting(Settings settings) {
    super(settings);
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);
    sounding = settings.sounding();
    server = MetricsServer.attempt(settings);
    ready();
  }

  @Override
  List<Supplier<ForecastRecord.Builder>> plan(Edition edition, Supplier<CloudVoxels> cloud) {

    return List.of(
        () ->
            ForecastRecord.newBuilder()
                .setClouds(
                    Forecasts.encode(
                        new CloudAnalysis(
                                cloud.get(),
                                sounding,
                                settings.droplets(),
                                settings.number(Setting.CORE_ADIABATIC_FRACTION))
                            .forecast(),
                        Geometries.site(edition.getGrid()))));
  }

  @Override
  public void close() {
    super.close();
    if (server != null) {
      server.close();
    }
  }
}
