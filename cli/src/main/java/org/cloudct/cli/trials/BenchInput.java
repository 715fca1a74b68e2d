package org.cloudct.cli.trials;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cloudct.cli.Installation;
import org.cloudct.cli.ProgressBar;
import org.cloudct.cli.station.FrameLog;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.scene.Mispointing;
import org.cloudct.core.scene.Scene;
import org.cloudct.operators.wire.Frames;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.simulator.dataset.CloudSource;
import org.cloudct.simulator.dataset.WideField;

/** The frames that the benchmark sends, rendered once and kept in a cache. */
public record BenchInput(boolean full, long seed, Path cache) {
  private static final Site SITE = new Site(new GeodeticPoint(15, -56.5), true);

  public Path log() {
    return cache.resolve("bomex-" + (full ? "full" : "small") + "-" + seed + ".frames");
  }

  WideField field() {
    return new WideField(CloudSource.read(Installation.data("les/bomex.nc.gz")), seed);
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
    try (ChildProcess child =
        ChildProcess.cloudct(
            "bench", "--prepare", "--full=" + full, "--seed", seed, "--cache", cache)) {
      if (child.await() != 0) {
        throw new IllegalStateException("the benchmark's input could not be rendered");
      }
    }
  }

  /** Returns the blocks, taken now and with errors in what the satellites report. */
  List<FrameBlock> blocks(String id, Mispointing errors) {
    return FrameLog.restamped(FrameLog.read(log()), id, Instant.now()).stream()
        .collect(
            Collectors.groupingBy(
                block -> block.getHeader().getSatellite(), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(
            frame ->
                Frames.encode(
                    frame.get(0).getHeader(),
                    errors.apply(
                        Frames.decode(frame),
                        Seeds.stream(seed, 100L + frame.get(0).getHeader().getSatellite())),
                    Frames.USUAL_BLOCK_PIXELS)
                    .stream())
        .toList();
  }
}
