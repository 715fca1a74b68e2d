package org.cloudct.operators.work;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.core.product.ProductTile;
import org.cloudct.operators.meters.Meters;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.EditionTiles;
import org.cloudct.proto.v1.ForecastRecord;
import org.cloudct.proto.v1.Parcel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one kind of forecast from each whole edition. */
public abstract class Forecasting extends QueuedFunction<EditionTiles> {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(Forecasting.class);

  Forecasting(Settings settings) {
    super(settings);
  }

  /** Returns the edition's forecasts, each of which is made when it is asked for. */
  abstract List<Supplier<ForecastRecord.Builder>> plan(
      Edition edition, Supplier<CloudVoxels> cloud);

  @Override
  final Edition edition(EditionTiles whole) {
    return whole.getTiles(0).getEdition();
  }

  @Override
  final List<Parcel> process(EditionTiles whole) {
    Edition edition = edition(whole);
    List<Parcel> parcels = new ArrayList<>();
    try {
      for (Supplier<ForecastRecord.Builder> work :
          plan(
              edition,
              () ->
                  CloudVoxels.of(
                      Geometries.grid(edition.getGrid()),
                      whole.getTilesList().stream()
                          .map(Tiles::decode)
                          .map(ProductTile::withoutDistributions)
                          .toList()))) {
        long began = System.nanoTime();
        ForecastRecord forecast =
            work.get()
                .setSchemaVersion(Frames.SCHEMA_VERSION)
                .setEdition(edition)
                .setComputeSeconds((System.nanoTime() - began) / 1e9)
                .build();
        Meters.seconds(forecast.hasSolar() ? Meters.Step.SOLAR : Meters.Step.CLOUDS)
            .record(forecast.getComputeSeconds());
        parcels.add(Parcel.newBuilder().setForecast(forecast).build());
      }
    } catch (RuntimeException e) {
      // The same tiles would fail after every restart, and hold up all that follow.
      LOG.error("Cannot forecast from acquisition {}", edition.getAcquisitionId(), e);
    }
    return parcels;
  }
}
