package org.cloudct.cli.station;

import java.util.ArrayDeque;
import org.cloudct.core.BadInputException;
import java.util.Deque;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.io.IOException;
import org.cloudct.operators.meters.MetricsServer;
import org.cloudct.models.inference.Model;
import java.util.Optional;
import java.nio.file.Path;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import java.nio.file.StandardOpenOption;
import org.cloudct.cli.Terminal;
import org.cloudct.jobs.Topics;
import java.io.UncheckedIOException;
import org.cloudct.core.WholeFiles;

/** The job, its meters and, unless an outside one is named, its broker, with all their state in one folder. */
public final class Station implements AutoCloseable {
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Settings settings;
  private final EmbeddedFlink flink;
  private final int metricsPort;

  /** Starts everything. A bad model, device or port is refused before anything else happens. */
  public Station(Settings given, Path state, int brokerPort, Optional<Path> savepoint) {
    try {
      own(lock(state));
      metricsPort = own(MetricsServer.acquire(given)).port();
      new Model(given.model(), given.inference(), 0).close();
      settings = given.text(Setting.BOOTSTRAP_SERVERS).isEmpty()
          ? given.with(Setting.BOOTSTRAP_SERVERS, own(new EmbeddedBroker(state.resolve("kafka"), brokerPort, given.passedTo("broker"))).address()) : given;
      Topics.create(settings);
      flink = own(new EmbeddedFlink(settings, state.resolve("flink"), savepoint));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Starts a station on free ports, whose state is deleted when it closes. */
  public static Station temporary(Settings settings) {
    Path state = temporaryFolder();
    Station station = new Station(settings.with(Setting.METRICS_PORT, 0).with(Setting.BOOTSTRAP_SERVERS, ""), state, 0, Optional.empty());
    station.parts.addLast(() -> WholeFiles.deleteTree(state));
    return station;
  }

  /** Makes a new folder for state that need not last. */
  public static Path temporaryFolder() {
    try {
      return Files.createTempDirectory("cloudct-");
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder: " + e.getMessage(), e);
    }
  }

  /** Keeps a second process out of a folder until the result is closed. */
  public static FileChannel lock(Path folder) {
    try {
      FileChannel channel = FileChannel.open(Files.createDirectories(folder).resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw new BadInputException(folder + ": another process is using this folder");
      }
      return channel;
    } catch (IOException e) {
      throw new BadInputException(folder + ": cannot be used: " + e, e);
    }
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** Returns the settings, with the broker's address. */
  public Settings settings() { return settings; }

  public EmbeddedFlink flink() { return flink; }

  /** Says where the station listens. */
  public String describe() {
    return "broker " + settings.text(Setting.BOOTSTRAP_SERVERS) + (metricsPort < 0 ? "" : ", metrics http://" + settings.text(Setting.METRICS_HOST) + ":" + metricsPort + "/metrics");
  }

  @Override
  public synchronized void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        Terminal.complain("could not stop cleanly: " + e);
      }
    }
  }
}
