package org.cloudct.cli.trials;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.cloudct.cli.Installation;
import org.cloudct.cli.ProgressBar;
import org.cloudct.cli.commands.ReplayCommand;
import org.cloudct.cli.station.Downlink;
import org.cloudct.cli.station.EmbeddedBroker;
import org.cloudct.cli.station.Pause;
import org.cloudct.cli.station.Station;
import org.cloudct.cli.station.TopicReader;
import org.cloudct.core.Progress;
import org.cloudct.core.Seeds;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.scene.Mispointing;
import org.cloudct.core.scene.Scene;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Frames;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.DeadLetter;
import org.cloudct.proto.v1.FrameBlock;

/**
 * Sends acquisitions with random mishaps to a {@code run} process, kills it now and then, and
 * accounts for every block.
 */
public final class Soak {

  private static final int BLOCK_PIXELS = 4000;
  private static final int PACE_MILLIS = 200;

  /** Late views wait for so many acquisitions, which is longer than the deadline. */
  private static final int LATENESS = 15;

  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final BlockAccount account = new BlockAccount();
  private final int port = EmbeddedBroker.claim(0);
  private final Settings settings =
      Settings.DEFAULTS.with(Setting.BOOTSTRAP_SERVERS, "127.0.0.1:" + port);
  private final Path state = Station.temporaryFolder();
  private ChildProcess station = start();

  private Soak() {}

  /** Runs the trial, and returns its figures. */
  public static Map<String, Object> run(int acquisitions, int kills, long seed) {
    Soak soak = new Soak();
    Thread cleanUp = new Thread(soak::end);
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      soak.station.awaitLine("ready");
      soak.send(acquisitions, kills, seed);
      soak.settle();
    } finally {
      Runtime.getRuntime().removeShutdownHook(cleanUp);
      soak.end();
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("acquisitions", acquisitions);
    figures.put("kills", kills);
    figures.putAll(soak.account.figures());
    return figures;
  }

  private void end() {
    station.close();
    WholeFiles.deleteTree(state);
  }

  private ChildProcess start() {
    return ChildProcess.cloudct(
        "run",
        "--state",
        state,
        "--broker-port",
        port,
        "--metrics-port=-1",
        "--set",
        "deadline-seconds=2",
        "--set",
        "retention-seconds=15",
        "--set",
        "checkpoint-seconds=2");
  }

  private void send(int acquisitions, int kills, long seed) {
    List<Scene> scenes = Installation.standardScenes();
    Set<Integer> fatal =
        Seeds.stream(seed, -1)
            .ints(0, acquisitions)
            .distinct()
            .limit(kills)
            .boxed()
            .collect(Collectors.toSet());
    Map<Integer, List<FrameBlock>> later = new HashMap<>();
    Progress progress = new ProgressBar("soak");
    try (Downlink downlink = new Downlink(settings)) {
      for (int n = 0; n < acquisitions; n++) {
        SplittableRandom random = Seeds.stream(seed, n);
        Mishap mishap = Mishap.values()[random.nextInt(Mishap.values().length)];
        Scene scene =
            new Mispointing(0.01, 0.02).apply(scenes.get(random.nextInt(scenes.size())), random);
        List<FrameBlock> blocks =
            mishap.apply(
                Frames.encode(
                    "soak-" + n, scene, ReplayCommand.TRADES, Instant.now(), BLOCK_PIXELS),
                random);
        blocks.forEach(account::sent);
        // Some blocks of every acquisition go down with the next one's.
        for (FrameBlock block : blocks) {
          int delay =
              mishap == Mishap.LATE_VIEWS && block.getHeader().getSatellite() % 3 == 0
                  ? LATENESS
                  : random.nextInt(2);
          later
              .computeIfAbsent(Math.min(acquisitions - 1, n + delay), key -> new ArrayList<>())
              .add(block);
        }
        downlink.send(Objects.requireNonNullElse(later.remove(n), List.of()));
        Pause.millis(random.nextInt(2 * PACE_MILLIS));
        if (fatal.contains(n)) {
          station.close();
          station = start();
          station.awaitLine("ready");
        }
        progress.update(n + 1L, acquisitions, mishap.name().toLowerCase(Locale.ROOT));
      }
    }
  }

  /** Reads the job's topics until the account balances, or nothing has come for long. */
  private void settle() {
    try (TopicReader reader =
        TopicReader.of(
            settings,
            Setting.PRODUCTS_TOPIC,
            Setting.ACQUISITIONS_TOPIC,
            Setting.DEAD_LETTERS_TOPIC)) {
      for (long heard = System.nanoTime();
          account.unaccounted() > 0 && System.nanoTime() - heard < PATIENCE.toNanos(); ) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          heard = System.nanoTime();
          if (record.topic().equals(settings.text(Setting.PRODUCTS_TOPIC))) {
            account.seen(TopicReader.parse(CloudTile.parser(), record));
          } else if (record.topic().equals(settings.text(Setting.ACQUISITIONS_TOPIC))) {
            account.seen(TopicReader.parse(AcquisitionSummary.parser(), record));
          } else {
            account.seen(TopicReader.parse(DeadLetter.parser(), record));
          }
        }
      }
    }
  }
}
