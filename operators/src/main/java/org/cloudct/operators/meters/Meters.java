package org.cloudct.operators.meters;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.DeadLetter;
import org.cloudct.proto.v1.Quality;

/**
 * One set of meters for the whole JVM. All tasks add to the same series, and none belongs to a
 * task, so a restart leaves nothing stale.
 */
public final class Meters {
  /** A part of the path from frames to tiles. */
  public enum Step {
    SYNCHRONISATION,
    REGISTRATION,
    QUEUE,
    CARVING,
    NETWORK,
    ENCODING,
    CLOUDS,
    SOLAR
  }

  private static final PrometheusMeterRegistry REGISTRY =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private static final double[] SECONDS = {
    0.01, 0.03, 0.1, 0.3, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1200, 2400
  };
  private static final AtomicInteger BACKLOG = new AtomicInteger();
  private static final AtomicInteger DUE = new AtomicInteger();
  private static final AtomicLong WAITING_BYTES = new AtomicLong();
  private static final AtomicInteger UNFINISHED = new AtomicInteger();
  private static final AtomicInteger READY = new AtomicInteger();
  private static final Map<String, AtomicInteger> MODELS = new HashMap<>();

  static {
    Gauge.builder("cloudct.backlog.batches", BACKLOG, AtomicInteger::get)
        .description("Batches of tiles waiting for the network")
        .register(REGISTRY);
    Gauge.builder("cloudct.backlog.acquisitions", DUE, AtomicInteger::get)
        .description("Acquisitions that wait on disk for room in the queues")
        .register(REGISTRY);
    Gauge.builder("cloudct.waiting.bytes", WAITING_BYTES, AtomicLong::get)
        .description("Bytes of the blocks that are kept on disk")
        .register(REGISTRY);
    Gauge.builder("cloudct.archive.unfinished.editions", UNFINISHED, AtomicInteger::get)
        .description("Editions that have long lacked tiles or their summary")
        .register(REGISTRY);
    Arrays.stream(DeadLetter.Reason.values())
        .filter(reason -> reason != DeadLetter.Reason.UNRECOGNIZED && reason.getNumber() > 0)
        .forEach(Meters::deadLetters);
    Stream.of("met", "missed", "refused", "failed").forEach(Meters::acquisitions);
    Stream.of("completed", "failed").forEach(Meters::checkpoints);
    Stream.of("clouds", "solar", "edition").forEach(Meters::forecastFailures);
    evictions();
    retries();
    modelRefusals();
    leaveOutResidual();
  }

  private Meters() {}

  /** Returns the text that Prometheus scrapes. */
  public static String scrape() {
    return REGISTRY.scrape();
  }

  /** Returns the seconds spent so far in a step, over all tasks. */
  public static double secondsIn(Step step) {
    return seconds(step).totalAmount();
  }

  public static DistributionSummary seconds(Step step) {
    return histogram(
        "cloudct.stage.seconds",
        "Time in one step, for an acquisition or a batch",
        SECONDS,
        "stage",
        label(step));
  }

  /** Counts blocks by what the synchroniser did with them: accepted or duplicate. */
  public static Counter blocks(String outcome) {
    return counter("cloudct.blocks", "Sound frame blocks", "outcome", outcome);
  }

  public static Counter frames(int satellite) {
    return counter(
        "cloudct.frames",
        "Frames of which a block has arrived",
        "satellite",
        Integer.toString(satellite));
  }

  public static Counter deadLetters(DeadLetter.Reason reason) {
    return counter(
        "cloudct.dead.letters", "Records that could not be used", "reason", label(reason));
  }

  /** Counts a task's checkpoints by outcome: completed or failed. */
  public static Counter checkpoints(String outcome) {
    return counter(
        "cloudct.checkpoints",
        "Checkpoints, as the first summarising task sees them",
        "outcome",
        outcome);
  }

  /**
   * Counts forecasts that could not be made: of clouds, for one solar farm, or all of an edition.
   */
  public static Counter forecastFailures(String kind) {
    return counter("cloudct.forecast.failures", "Forecasts that could not be made", "kind", kind);
  }

  public static Counter hullVoxels() {
    return counter(
        "cloudct.hull.voxels", "Voxels that the images alone did not carve away, halos included");
  }

  /**
   * Returns the number of batches that wait in this JVM. Tasks take back what they added when they
   * close.
   */
  public static AtomicInteger backlog() {
    return BACKLOG;
  }

  /**
   * Notes that a task began (+1) or ceased (-1) to use a model. A model that none uses leaves the
   * list.
   */
  public static synchronized void modelInUse(String id, int change) {
    AtomicInteger tasks = MODELS.computeIfAbsent(id, key -> new AtomicInteger());
    Gauge gauge =
        Gauge.builder("cloudct.model.tasks", tasks, AtomicInteger::get)
            .description("Tasks that have a model loaded")
            .tag("model", id)
            .register(REGISTRY);
    if (tasks.addAndGet(change) == 0) {
      REGISTRY.remove(gauge);
      MODELS.remove(id);
    }
  }

  /** Returns how many tasks in this JVM are ready to make products. */
  public static AtomicInteger readyTasks() {
    return READY;
  }

  public static AtomicInteger dueAcquisitions() {
    return DUE;
  }

  public static AtomicLong waitingBytes() {
    return WAITING_BYTES;
  }

  public static AtomicInteger unfinishedEditions() {
    return UNFINISHED;
  }

  public static Counter evictions() {
    return counter(
        "cloudct.evictions", "Acquisitions whose blocks were given up before they expired");
  }

  public static Counter retries() {
    return counter("cloudct.retries", "Batches that were tried again after a failure");
  }

  public static Counter skippedRecords(String topic) {
    return counter(
        "cloudct.skipped.records",
        "Offsets that were deleted before they were read",
        "topic",
        topic);
  }

  public static Counter topicResets(String topic) {
    return counter(
        "cloudct.topic.resets",
        "Partitions that were read from their start because the stored offset was of another log",
        "topic",
        topic);
  }

  public static Counter modelRefusals() {
    return counter("cloudct.model.refusals", "Times that a task refused a damaged model");
  }

  public static Counter networkOperations() {
    return counter(
        "cloudct.network.operations", "Floating-point operations in the network's matrix products");
  }

  public static DistributionSummary leaveOutResidual() {
    return histogram(
        "cloudct.leave.out.residual",
        "Error of a predicted view over that view's standard deviation",
        new double[] {0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1});
  }

  /** Records a finished edition. */
  public static void observe(AcquisitionSummary summary) {
    boolean refused = !summary.getRefusal().isEmpty();
    acquisitions(outcome(summary)).increment();
    counter("cloudct.missing.views", "Views that an edition lacked")
        .increment(Math.max(0, summary.getSatellitesExpected() - summary.getViewsCount()));
    if (refused) {
      return;
    }
    double share = summary.getLatencySeconds() / summary.getBudgetSeconds();
    histogram("cloudct.latency.seconds", "From the last block's arrival to the last tile", SECONDS)
        .record(summary.getLatencySeconds());
    histogram(
            "cloudct.budget.share",
            "Latency over the downlink budget",
            new double[] {0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 5})
        .record(share);
    histogram(
            "cloudct.real.time.factor",
            "The downlink budget over latency",
            new double[] {0.5, 1, 2, 5, 10, 20, 40, 80})
        .record(1 / Math.max(1e-6, share));
    counter("cloudct.frame.bytes", "Bytes of the blocks used")
        .increment((double) summary.getFrameBytes());
    counter("cloudct.product.bytes", "Bytes of the tiles sent")
        .increment((double) summary.getProductBytes());
    counter("cloudct.tiles", "Tiles sent").increment(summary.getEdition().getTileCount());
    summary
        .getFlagsList()
        .forEach(
            flag ->
                counter("cloudct.quality.flags", "Editions under each flag", "flag", label(flag))
                    .increment());
    summary.getViewsList().stream()
        .filter(view -> view.getResidualPixels() > 0)
        .forEach(
            view ->
                histogram(
                        "cloudct.registration.residual.pixels",
                        "A view's median mismatch",
                        new double[] {0.05, 0.1, 0.2, 0.3, 0.5, 1, 2})
                    .record(view.getResidualPixels()));
    if (summary.getCloudVoxels() > 0) {
      histogram(
              "cloudct.entropy",
              "An edition's mean normalised entropy",
              new double[] {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8})
          .record(summary.getMeanEntropy());
    }
  }

  private static String outcome(AcquisitionSummary summary) {
    if (summary.getFlagsList().contains(Quality.FAILED)) {
      return "failed";
    }
    if (!summary.getRefusal().isEmpty()) {
      return "refused";
    }
    return summary.getBudgetMet() ? "met" : "missed";
  }

  private static Counter acquisitions(String outcome) {
    return counter(
        "cloudct.acquisitions", "Editions, by whether they met the budget", "outcome", outcome);
  }

  private static Counter counter(String name, String meaning, String... tags) {
    return Counter.builder(name).description(meaning).tags(tags).register(REGISTRY);
  }

  private static DistributionSummary histogram(
      String name, String meaning, double[] bounds, String... tags) {
    return DistributionSummary.builder(name)
        .description(meaning)
        .tags(tags)
        .serviceLevelObjectives(bounds)
        .register(REGISTRY);
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
