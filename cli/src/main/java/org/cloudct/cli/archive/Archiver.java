package org.cloudct.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.station.Station;
import org.cloudct.cli.station.TopicReader;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.ForecastRecord;

/**
 * Feeds an {@link Archive} from the broker. Its place in the topics is kept in the archive itself,
 * and moves only after the records before it are on disk.
 */
public final class Archiver implements AutoCloseable {
  private final Settings settings;
  private final Archive archive;
  private final FileChannel lock;
  private final TopicReader reader;
  private final Path bookmark;
  private final String source;
  private final Map<String, Long> offsets = new TreeMap<>();

  /**
   * When the present count began, ms since 1970; 0 between counts. An interrupted count goes on.
   */
  private long countingSince;

  private long forecasts;
  private volatile boolean stopping;
  private Optional<Duration> kept = Optional.empty();
  private Instant nextSweep = Instant.MIN;

  public Archiver(Settings settings, Path folder) {
    this.settings = settings;
    archive = new Archive(folder);
    reader =
        TopicReader.of(
            settings, Setting.PRODUCTS_TOPIC, Setting.ACQUISITIONS_TOPIC, Setting.FORECASTS_TOPIC);
    lock = Station.lock(folder.resolve(".cloudct"));
    bookmark = folder.resolve(".cloudct/bookmark.json");
    source = topicIds();
    JsonNode saved = Files.exists(bookmark) ? ZarrReader.json(bookmark) : MissingNode.getInstance();
    // Offsets mean nothing on another broker, or in a topic that was made anew.
    if (saved.path("source").asText().equals(source)) {
      saved
          .path("offsets")
          .propertyStream()
          .forEach(entry -> offsets.put(entry.getKey(), entry.getValue().asLong()));
      countingSince = saved.path("counting_since").asLong();
    }
    reader.seek(offsets);
  }

  /** From now on, deletes the passes that are older than this, once an hour. */
  public synchronized void keep(Duration age) {
    kept = Optional.of(age);
  }

  private void sweep() {
    if (Instant.now().isAfter(nextSweep)) {
      nextSweep = Instant.now().plus(Duration.ofHours(1));
      kept.ifPresentOrElse(
          age ->
              archive
                  .deleteOlderThan(Instant.now().minus(age))
                  .forEach(name -> Terminal.note("deleted " + name)),
          archive::writePage);
    }
  }

  private String topicIds() {
    try (Admin admin = Admin.create(settings.kafka())) {
      return admin
          .describeTopics(
              List.of(
                  settings.text(Setting.PRODUCTS_TOPIC), settings.text(Setting.ACQUISITIONS_TOPIC)))
          .allTopicNames()
          .toCompletionStage()
          .toCompletableFuture()
          .join()
          .values()
          .stream()
          .map(topic -> topic.topicId().toString())
          .sorted()
          .collect(Collectors.joining(" "));
    }
  }

  public Archive archive() {
    return archive;
  }

  /**
   * Archives until {@code count} acquisitions are in place, those of an interrupted run included.
   */
  public synchronized void run(long count, Consumer<AcquisitionSummary> published) {
    boolean endless = count == Long.MAX_VALUE;
    Set<String> done =
        new HashSet<>(countingSince > 0 ? archive.publishedSince(countingSince) : List.of());
    countingSince = endless ? 0 : countingSince > 0 ? countingSince : archive.lastPublished() + 1;
    save();
    runWhile(
        () -> done.size() < count,
        summary -> {
          if (!endless) {
            done.add(summary.getEdition().getAcquisitionId());
          }
          published.accept(summary);
        });
    countingSince = 0;
    save();
  }

  /** Archives until so many forecasts have been filed since it was opened. */
  public synchronized void awaitForecasts(long count) {
    runWhile(() -> forecasts < count, summary -> {});
  }

  /** Archives for as long as a condition holds. */
  public synchronized void runWhile(
      BooleanSupplier condition, Consumer<AcquisitionSummary> published) {
    while (condition.getAsBoolean() && !stopping) {
      sweep();
      ConsumerRecords<byte[], byte[]> records = reader.poll();
      for (ConsumerRecord<byte[], byte[]> record : records) {
        if (!condition.getAsBoolean()) {
          break;
        }
        take(record).ifPresent(published);
        offsets.put(record.topic() + "/" + record.partition(), record.offset() + 1);
      }
      if (!records.isEmpty()) {
        save();
      }
    }
    reader.seek(offsets);
  }

  private Optional<AcquisitionSummary> take(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.topic().equals(settings.text(Setting.FORECASTS_TOPIC))) {
        archive.add(TopicReader.parse(ForecastRecord.parser(), record));
        forecasts++;
        return Optional.empty();
      }
      return record.topic().equals(settings.text(Setting.PRODUCTS_TOPIC))
          ? archive.add(TopicReader.parse(CloudTile.parser(), record))
          : archive.add(TopicReader.parse(AcquisitionSummary.parser(), record));
    } catch (BadInputException e) {
      Terminal.complain(
          "skipped "
              + record.topic()
              + "/"
              + record.partition()
              + "/"
              + record.offset()
              + ": "
              + e.getMessage());
      return Optional.empty();
    }
  }

  private void save() {
    WholeFiles.write(
        bookmark,
        out ->
            new ObjectMapper()
                .writeValue(
                    out,
                    Map.of("source", source, "offsets", offsets, "counting_since", countingSince)));
  }

  /** Makes a run on another thread return soon. */
  public void stop() {
    stopping = true;
  }

  @Override
  public synchronized void close() throws IOException {
    reader.close();
    lock.close();
  }
}
