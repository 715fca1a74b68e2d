package org.cloudct.client.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.cloudct.client.MalformedMessageException;

/**
 * Reads every partition of some topics, those that are added later too. With a {@code group.id} it
 * starts where that group last committed, and else at the beginning.
 */
public final class TopicFeed implements AutoCloseable {
  private static final Duration SURVEY_PERIOD = Duration.ofSeconds(5);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<String> topics;
  private final boolean grouped;
  private final Map<TopicPartition, OffsetAndMetadata> read = new HashMap<>();
  private Map<TopicPartition, OffsetAndMetadata> settled = Map.of();
  private Instant nextSurvey = Instant.MIN;

  /** Takes a record's value. */
  @FunctionalInterface
  public interface Reader {
    void read(String topic, byte[] value) throws InvalidProtocolBufferException;
  }

  public TopicFeed(Properties kafka, List<String> topics) {
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            "false",
            "metadata.max.age.ms",
            Long.toString(SURVEY_PERIOD.toMillis())));
    properties.putAll(kafka);
    properties.put("enable.auto.commit", "false");
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.topics = topics;
    grouped = properties.containsKey("group.id");
  }

  /** Returns the properties for a broker that needs no authentication. */
  public static Properties connection(String bootstrapServers) {
    Properties properties = new Properties();
    properties.put("bootstrap.servers", bootstrapServers);
    return properties;
  }

  /** Logs a warning through the JDK, so that the client needs no logging library of its own. */
  public static void warn(String text) {
    System.getLogger("org.cloudct.client").log(System.Logger.Level.WARNING, text);
  }

  /**
   * Hands over the records that come within some time. One that is malformed is logged and passed
   * over.
   */
  public void poll(Duration timeout, Reader reader) {
    if (Instant.now().isAfter(nextSurvey)) {
      nextSurvey = Instant.now().plus(SURVEY_PERIOD);
      consumer.assign(topics.stream().flatMap(this::partitions).toList());
    }
    ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        reader.read(record.topic(), Objects.requireNonNullElse(record.value(), new byte[0]));
      } catch (InvalidProtocolBufferException | MalformedMessageException e) {
        warn(
            "skipped "
                + record.topic()
                + "/"
                + record.partition()
                + "/"
                + record.offset()
                + ": "
                + e.getMessage());
      }
    }
    read.putAll(records.nextOffsets());
  }

  private Stream<TopicPartition> partitions(String topic) {
    List<PartitionInfo> partitions = consumer.partitionsFor(topic);
    if (partitions.isEmpty()) {
      throw new UnknownTopicOrPartitionException(
          "the broker has no topic " + topic + "; start the station first");
    }
    return partitions.stream().map(partition -> new TopicPartition(topic, partition.partition()));
  }

  /** Notes that nothing which has been read so far is needed again. */
  public void settle() {
    settled = Map.copyOf(read);
  }

  /** Stores the last settled place for the group. */
  public void commit() {
    if (!grouped) {
      throw new IllegalStateException("set group.id, under which the place is stored");
    }
    consumer.commitSync(settled);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
