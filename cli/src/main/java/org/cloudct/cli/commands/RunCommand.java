package org.cloudct.cli.commands;

import org.cloudct.core.BadInputException;
import picocli.CommandLine.Command;
import java.time.Duration;
import picocli.CommandLine.Mixin;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import picocli.CommandLine.Option;
import java.util.Optional;
import java.nio.file.Path;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.cli.station.Station;
import org.cloudct.cli.Terminal;

@Command(name = "run", description = "Runs the streaming job until it is stopped, and resumes from the last checkpoint in --state.", footer = "%nExample: cloudct run --state station --broker-port 9092")
public final class RunCommand implements Runnable {
  private static final Duration LAST_CHECKPOINT = Duration.ofSeconds(20);

  @Mixin private BrokerOptions broker;

  @Option(names = "--broker-port", paramLabel = "N", description = "Port of the embedded broker, on loopback; 9092 unless given, and any free one for 0.")
  private @Nullable Integer brokerPort;

  @Option(names = "--state", paramLabel = "DIR", description = "Holds the checkpoints and the embedded broker's logs.")
  private Path state = Path.of("cloudct-state");

  @Option(names = "--metrics-port", paramLabel = "N", description = "Port of /metrics; any free one for 0, and none for -1.")
  private @Nullable Integer metricsPort;

  @Option(names = "--from-savepoint", paramLabel = "DIR", description = "Starts from this savepoint, and not from the last checkpoint.")
  private @Nullable Path savepoint;

  @Option(names = "--savepoint-on-exit", paramLabel = "DIR", description = "Writes a savepoint under this folder when stopped.")
  private @Nullable Path savepoints;

  @Override
  public void run() {
    Settings settings = metricsPort == null ? broker.settings() : broker.settings().with(Setting.METRICS_PORT, metricsPort);
    BadInputException.require(brokerPort == null || settings.text(Setting.BOOTSTRAP_SERVERS).isEmpty(), "--broker-port is for the embedded broker, so it cannot go with bootstrap-servers");
    Station station = new Station(settings, state, Objects.requireNonNullElse(brokerPort, 9092), Optional.ofNullable(savepoint));
    StopSignal stop = new StopSignal();
    try (station) {
      station.flink().restoredFrom().ifPresent(path -> Terminal.note("resumed from " + path));
      // A savepoint must become this folder's own state before a crash can find the older checkpoint.
      if (savepoint != null) { station.flink().checkpoint(LAST_CHECKPOINT); }
      Terminal.print("ready: %s", station.describe());
      stop.awaitOr(station.flink()::awaitEnd);
      Terminal.note("stopping");
      if (!station.flink().checkpoint(LAST_CHECKPOINT)) { Terminal.note("no last checkpoint could be taken; the next start redoes the work since the one before"); }
      if (savepoints != null) { Terminal.print("savepoint: %s", station.flink().stopWithSavepoint(savepoints)); }
    }
  }
}
