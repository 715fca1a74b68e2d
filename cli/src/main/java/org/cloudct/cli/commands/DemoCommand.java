package org.cloudct.cli.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cloudct.cli.Installation;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.archive.Archive;
import org.cloudct.cli.archive.Archiver;
import org.cloudct.cli.archive.ZarrReader;
import org.cloudct.cli.station.Downlink;
import org.cloudct.cli.station.Station;
import org.cloudct.client.RecordKeys;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.internal.Epsilon;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.jobs.Job;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Frames;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Starts a broker and Flink, replays a bundled pass, archives the products and scores them.",
    footer = "%nExample: cloudct demo --out demo-output")
public final class DemoCommand implements Callable<Integer> {
  private static final List<String> PASS =
      List.of("standard-01", "standard-02", "field-01", "sea-02", "land-01");

  private static final String FARM = "demo 15 -56.5 1600 1600";

  @Option(names = "--out", paramLabel = "DIR", description = "Where the archive goes.")
  private Path out = Path.of("demo-output");

  @Option(names = "--keep-running", description = "Goes on processing and archiving until Ctrl-C.")
  private boolean keepRunning;

  /** Of the passes in the archive, which may hold an earlier demo. */
  private final List<String> names = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Terminal.note("starting Kafka and Flink");
    try (Station station =
            Station.temporary(Job.EXTINCTION, Settings.DEFAULTS.with(Setting.SOLAR_FARMS, FARM));
        Downlink downlink = new Downlink(station.settings());
        Archiver archiver = new Archiver(station.settings(), out)) {
      Terminal.print("ready: %s", station.describe());
      for (String id : PASS) {
        SceneFile file = SceneFile.open(Installation.data("scenes/" + id + ".nc.gz"));
        downlink.send(
            Frames.encode(id, file.scene(), Site.TRADES, Instant.now(), Frames.USUAL_BLOCK_PIXELS));
        archiver.run(
            1,
            summary -> {
              String name = RecordKeys.acquisition(summary.getEdition());
              names.add(name);
              Terminal.print(
                  "%-12s %5.1f km2   latency %.2f s of a budget of %4.1f s   epsilon %.2f   %s",
                  id,
                  summary.getAreaKm2(),
                  summary.getLatencySeconds(),
                  summary.getBudgetSeconds(),
                  epsilon(archiver.archive().store(name), file.truth()),
                  archiver.archive().picture(name));
            });
      }
      Terminal.note("starting the forecast job");
      Station forecasting = Station.temporary(Job.FORECAST, station.settings());
      try (forecasting) {
        finish(archiver);
      }
    }
    return 0;
  }

  private void finish(Archiver archiver) {
    Archive archive = archiver.archive();
    archiver.awaitForecasts(2L * PASS.size());
    names.forEach(id -> Terminal.print("%-12s %s", id, String.join("; ", archive.forecasts(id))));
    Terminal.print("pictures: %s", archive.page().toAbsolutePath().toUri());
    if (keepRunning) {
      new StopSignal()
          .awaitOr(
              () ->
                  archiver.run(
                      Long.MAX_VALUE,
                      summary -> Terminal.print("%s", archive.store(summary.getEdition()))));
      archiver.stop();
    }
  }

  private static double epsilon(Path store, Field truth) {
    double[] estimate = ZarrReader.open(store).get(Statistic.MEDIAN.variable()).doubles();
    Epsilon epsilon = new Epsilon().addTruth(truth);
    for (int n = 0; n < estimate.length; n++) {
      epsilon.addEstimate(truth.values()[n], estimate[n]);
    }
    return epsilon.value();
  }
}
