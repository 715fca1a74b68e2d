package org.cloudct.operators.wire;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Background;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.scene.View;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.proto.v1.BatchOrder;
import org.cloudct.proto.v1.Edition;

/** The work on a batch, as it travels from registration to inference. */
public final class Orders {
  private static final int TERMS = 6;

  private Orders() {}

  public static BatchOrder encode(Edition edition, BatchViews views) {
    BatchOrder.Builder order =
        BatchOrder.newBuilder()
            .setEdition(edition)
            .setColumn(views.batch().column())
            .setRow(views.batch().row())
            .setSide(views.batch().side())
            .setSun(Geometries.encode(views.sun()))
            .addAllFlags(Tiles.encode(views.flags()));
    for (Exposure exposure : views.exposures()) {
      View view = exposure.view();
      Background background = exposure.background();
      PackedPixels packed = PackedPixels.pack(view.counts(), 0, view.counts().length);
      BatchOrder.Window.Builder window = order.addWindowsBuilder();
      view.camera().scan().map(Geometries::encode).ifPresent(window::setScan);
      window
          .setSatellite(view.satellite())
          .setPosition(Geometries.encode(view.camera().position()))
          .setAttitude(Geometries.attitude(view.camera()))
          .setIntrinsics(Geometries.intrinsics(view.camera()))
          .setGain(view.gain())
          .setPixels(packed.pixels())
          .setInvalid(packed.invalid())
          .addAllBackground(Arrays.stream(background.terms()).boxed().toList())
          .addBackground(background.spread())
          .addBackground(background.share());
    }
    return order.build();
  }

  public static BatchViews decode(BatchOrder order) {
    List<Exposure> exposures =
        order.getWindowsList().stream()
            .map(
                window -> {
                  Camera camera =
                      Geometries.camera(
                          window.getPosition(),
                          window.getAttitude(),
                          window.getIntrinsics(),
                          window.getScan());
                  short[] counts = new short[camera.width() * camera.height()];
                  new PackedPixels(window.getPixels(), window.getInvalid())
                      .unpack(counts, 0, counts.length);
                  return new Exposure(
                      new View(window.getSatellite(), camera, counts, window.getGain()),
                      new Background(
                          IntStream.range(0, TERMS).mapToDouble(window::getBackground).toArray(),
                          window.getBackground(TERMS),
                          window.getBackground(TERMS + 1)));
                })
            .toList();
    return new BatchViews(
        new Batch(
            Geometries.grid(order.getEdition().getGrid()),
            order.getColumn(),
            order.getRow(),
            order.getSide()),
        Geometries.decode(order.getSun()),
        exposures,
        Tiles.decode(order.getFlagsList()));
  }
}
