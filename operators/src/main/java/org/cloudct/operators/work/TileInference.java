package org.cloudct.operators.work;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.models.inference.BatchReconstructor;
import org.cloudct.models.inference.Model;
import org.cloudct.operators.meters.Meters;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Orders;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.BatchOrder;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.Parcel;
import org.cloudct.proto.v1.SummaryPart;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carves each batch, runs the network, and gives its tiles and their part of the summary. */
public final class TileInference extends QueuedFunction<BatchOrder> {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(TileInference.class);

  /** Acquisitions from before and after a roll-out may be in work together. */
  private static final int LOADED_MODELS = 2;

  private transient ModelShelf shelf;

  /** By the id that was asked for, the least recently used first. */
  private transient Map<String, Model> models;

  private transient SpotCheck spotCheck;

  public TileInference(Settings settings) {
    super(settings);
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);
    models = new LinkedHashMap<>(4, 1, true);
    spotCheck = new SpotCheck(settings.number(Setting.LEAVE_OUT_SHARE));
    shelf = new ModelShelf(settings);
    model(shelf.current());
    ready();
  }

  private Model model(String id) {
    Model model = models.get(id);
    if (model == null) {
      unloadDownTo(LOADED_MODELS - 1);
      model =
          new Model(
              shelf.find(id),
              settings.inference(),
              getRuntimeContext().getTaskInfo().getIndexOfThisSubtask());
      models.put(id, model);
      Meters.modelInUse(model.id(), 1);
    }
    return model;
  }

  private void unloadDownTo(int count) {
    while (models.size() > count) {
      spotCheck.await();
      Model model = Objects.requireNonNull(models.remove(models.keySet().iterator().next()));
      Meters.modelInUse(model.id(), -1);
      model.close();
    }
  }

  @Override
  Edition edition(BatchOrder order) {
    return order.getEdition();
  }

  @Override
  void waiting(int change) {
    Meters.backlog().addAndGet(change);
  }

  @Override
  List<Parcel> process(BatchOrder order) {
    Model loaded = model(order.getEdition().getModelId());
    Meters.seconds(Meters.Step.QUEUE)
        .record(
            Math.max(0, System.currentTimeMillis() - order.getEdition().getReleaseTimeMs()) / 1e3);
    BatchViews views = Orders.decode(order);
    BatchReconstructor.Result result;
    try {
      result =
          new BatchReconstructor(loaded, settings.isOn(Setting.SEND_POSTERIORS)).reconstruct(views);
    } catch (RuntimeException e) {
      // The same batch would fail after every restart, and hold up all that follow.
      LOG.error(
          "Cannot reconstruct tiles at ({}, {}) of {}",
          order.getColumn(),
          order.getRow(),
          order.getEdition().getAcquisitionId(),
          e);
      result = BatchReconstructor.withheld(views, QualityFlag.FAILED);
    }
    Meters.seconds(Meters.Step.CARVING).record(result.carvingSeconds());
    Meters.seconds(Meters.Step.NETWORK).record(result.networkSeconds());
    Meters.hullVoxels().increment(result.hullVoxels());
    Meters.networkOperations().increment((double) loaded.takeOperations());
    // Work restored from a savepoint may have been planned under a model that is gone.
    List<Parcel> parcels =
        parcels(order.getEdition().toBuilder().setModelId(loaded.id()).build(), result);
    if (result.hullVoxels() > 0) {
      spotCheck.offer(views, loaded);
    }
    if (Meters.backlog().get() == 0) {
      unloadDownTo(1);
    }
    return parcels;
  }

  private List<Parcel> parcels(Edition edition, BatchReconstructor.Result result) {
    long began = System.nanoTime();
    double seconds = result.carvingSeconds() + result.networkSeconds();
    double bytesPerKm2 =
        settings.number(Setting.BUDGET_BYTES_PER_KM2) > 0
            ? settings.number(Setting.BUDGET_BYTES_PER_KM2)
            : Double.POSITIVE_INFINITY;
    long now = System.currentTimeMillis();
    AcquisitionSummary.Builder summary =
        AcquisitionSummary.newBuilder().setEdition(edition).setInferenceSeconds(seconds);
    double entropy = 0;
    List<Parcel> parcels = new ArrayList<>();
    for (ProductTile tile : result.tiles()) {
      CloudTile message =
          Tiles.encode(
                  tile,
                  edition,
                  settings.number(Setting.EXTINCTION_STEP),
                  bytesPerKm2 * tile.tile().grid().areaKm2())
              .setInferenceSeconds((float) seconds / result.tiles().size())
              .setEmitTimeMs(now)
              .build();
      parcels.add(Parcel.newBuilder().setTile(message).build());
      summary
          .addAllFlags(message.getFlagsList())
          .setProductBytes(summary.getProductBytes() + message.getSerializedSize())
          .setCloudVoxels(summary.getCloudVoxels() + tile.voxels().length);
      for (float value : tile.values(Statistic.ENTROPY)) {
        entropy += value;
      }
    }
    parcels.add(
        Parcel.newBuilder()
            .setPart(
                SummaryPart.newBuilder()
                    .setSummary(summary)
                    .setTiles(result.tiles().size())
                    .setEntropySum(entropy)
                    .setFirstTileTimeMs(now)
                    .setLastTileTimeMs(now))
            .build());
    Meters.seconds(Meters.Step.ENCODING).record((System.nanoTime() - began) / 1e9);
    return parcels;
  }

  @Override
  public void close() {
    super.close();
    if (spotCheck != null) {
      spotCheck.close();
      unloadDownTo(0);
    }
  }
}
