package org.cloudct.cli.commands;

import org.cloudct.cli.archive.Archiver;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import org.cloudct.cli.station.Downlink;
import org.cloudct.core.geometry.Field;
import org.cloudct.operators.wire.Frames;
import java.io.IOException;
import org.cloudct.cli.Installation;
import java.time.Instant;
import java.util.stream.IntStream;
import java.util.List;
import picocli.CommandLine.Option;
import java.nio.file.Path;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.operators.settings.Settings;
import org.cloudct.cli.station.Station;
import org.cloudct.core.product.Statistic;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.archive.ZarrReader;

@Command(name = "demo", description = "Starts a broker and Flink, replays a bundled pass, archives the products and scores them.", footer = "%nExample: cloudct demo --out demo-output")
public final class DemoCommand implements Callable<Integer> {
  private static final List<String> PASS = List.of("standard-01", "standard-02", "field-01");

  @Option(names = "--out", paramLabel = "DIR", description = "Where the archive goes.")
  private Path out = Path.of("demo-output");

  @Option(names = "--keep-running", description = "Goes on processing and archiving until Ctrl-C.")
  private boolean keepRunning;

  @Override
  public Integer call() throws IOException {
    Terminal.note("starting Kafka and Flink");
    try (Station station = Station.temporary(Settings.DEFAULTS); Downlink downlink = new Downlink(station.settings()); Archiver archiver = new Archiver(station.settings(), out)) {
      Terminal.print("ready: %s", station.describe());
      for (String id : PASS) {
        SceneFile file = SceneFile.open(Installation.data("scenes/" + id + ".nc.gz"));
        downlink.send(Frames.encode(id, file.scene(), ReplayCommand.TRADES, Instant.now(), Frames.USUAL_BLOCK_PIXELS));
        archiver.run(1, summary -> Terminal.print("%-12s %5.1f km2   latency %.2f s of a budget of %4.1f s   epsilon %.2f   %s", id, summary.getAreaKm2(), summary.getLatencySeconds(), summary.getBudgetSeconds(),
            epsilon(archiver.archive().store(id), file.truth()), archiver.archive().picture(id)));
      }
      Terminal.print("pictures: %s", archiver.archive().page().toAbsolutePath().toUri());
      if (keepRunning) {
        new StopSignal().awaitOr(() -> archiver.run(Long.MAX_VALUE, summary -> Terminal.print("%s", archiver.archive().store(summary.getEdition().getAcquisitionId()))));
        archiver.stop();
      }
    }
    return 0;
  }

  private static double epsilon(Path store, Field truth) {
    double[] estimate = ZarrReader.open(store).get(Statistic.MEDIAN.variable()).doubles();
    return IntStream.range(0, estimate.length).mapToDouble(n -> Math.abs(truth.values()[n] - (Double.isNaN(estimate[n]) ? 0 : estimate[n]))).sum() / truth.sum();
  }
}
