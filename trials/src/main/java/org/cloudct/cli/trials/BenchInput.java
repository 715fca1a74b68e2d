package org.cloudct.cli.trials;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cloudct.cli.Installation;
import org.cloudct.cli.ProgressBar;
import org.cloudct.cli.station.FrameLog;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.registration.FieldShift;
import org.cloudct.core.scene.Mispointing;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.View;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.simulator.dataset.CloudClass;
import org.cloudct.simulator.dataset.CloudSource;
import org.cloudct.simulator.dataset.WideField;

/**
 * The frames that the benchmark sends, rendered once and kept in a cache.
 *
 * @param cover the share of the ground under cloud; without one, that of the simulation
 */
public record BenchInput(
    boolean full, long seed, Path cache, CloudClass.Ground ground, OptionalDouble cover) {
  private static final Site SITE = new Site(new GeodeticPoint(15, -56.5), true);

  /** Describes clouds at their natural cover over matte ground. */
  public BenchInput(boolean full, long seed, Path cache) {
    this(full, seed, cache, CloudClass.Ground.MATTE, OptionalDouble.empty());
  }

  public Path log() {
    return cache.resolve(
        "bomex-"
            + (full ? "full" : "small")
            + (ground == CloudClass.Ground.MATTE ? "" : "-" + surface())
            + (cover.isPresent() ? "-cover" + cover.getAsDouble() : "")
            + "-"
            + seed
            + ".frames");
  }

  String surface() {
    return ground.name().toLowerCase(Locale.ROOT);
  }

  /** Returns the small field of the same kind. */
  BenchInput small() {
    return new BenchInput(false, seed, cache, ground, cover);
  }

  WideField field() {
    return new WideField(
        CloudSource.read(Installation.data("les/bomex.nc.gz")), seed, ground, cover);
  }

  /** Renders the frames and writes the log. */
  public void render() {
    WideField field = field();
    Scene scene =
        new Scene(
            full ? field.grid(980, 820) : field.grid(256, 256),
            WideField.SUN,
            field.views(
                SITE.origin(), full ? 2448 : 640, full ? 2048 : 640, new ProgressBar("render")));
    FrameLog.write(
        log(),
        Frames.encode(
            "bomex",
            scene,
            SITE,
            Instant.EPOCH.plusSeconds(1_800_000_000),
            Frames.USUAL_BLOCK_PIXELS));
  }

  /**
   * Renders in another process if need be, so that its memory does not count as the processor's.
   */
  void prepare() {
    if (Files.exists(log())) {
      return;
    }
    List<Object> command =
        new ArrayList<>(
            List.of(
                "bench",
                "--prepare",
                "--full=" + full,
                "--seed",
                seed,
                "--cache",
                cache,
                "--surface",
                surface()));
    cover.ifPresent(share -> command.add("--cover=" + share));
    try (ChildProcess child = ChildProcess.cloudct(command.toArray())) {
      if (child.await() != 0) {
        throw new IllegalStateException("the benchmark's input could not be rendered");
      }
    }
  }

  /**
   * Returns the blocks, taken now and with errors in what the satellites report. Pointing errors
   * also move the whole field, which no image can reveal. That part is taken out, so that the
   * product can be scored.
   */
  List<FrameBlock> blocks(String id, Mispointing errors) {
    Collection<List<FrameBlock>> frames =
        FrameLog.restamped(FrameLog.read(log()), id, Instant.now()).stream()
            .collect(
                Collectors.groupingBy(
                    block -> block.getHeader().getSatellite(), TreeMap::new, Collectors.toList()))
            .values();
    List<FrameHeader> headers = frames.stream().map(frame -> frame.get(0).getHeader()).toList();
    List<View> views =
        frames.stream()
            .map(Frames::decode)
            .map(view -> errors.apply(view, Seeds.stream(seed, 100L + view.satellite())))
            .toList();
    FieldShift freedom =
        new FieldShift(
            headers.stream().map(Geometries::camera).toList(),
            SITE.origin().localFrame().toOuter(Geometries.grid(headers.get(0).getGrid()).centre()));
    Vector3 shift = freedom.between(views.stream().map(View::camera).toList());
    return IntStream.range(0, views.size())
        .boxed()
        .flatMap(
            v -> {
              Camera camera = views.get(v).camera();
              return Frames.encode(
                  headers.get(v),
                  views.get(v).withCamera(camera.turned(freedom.turnUndoing(shift, camera))),
                  Frames.USUAL_BLOCK_PIXELS)
                  .stream();
            })
        .toList();
  }
}
