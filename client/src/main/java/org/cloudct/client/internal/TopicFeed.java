package org.cloudct.client.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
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
  private final Admin admin;
  private final Map<String, Uuid> topicIds = new HashMap<>();
  private long nextSurvey = System.nanoTime();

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
    admin = Admin.create(kafka);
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
    if (System.nanoTime() - nextSurvey >= 0) {
      consumer.assign(topics.stream().flatMap(this::partitions).toList());
      topics.forEach(this::followIfAnew);
      nextSurvey = System.nanoTime() + SURVEY_PERIOD.toNanos();
    }
    if (consumer.assignment().isEmpty()) {
      LockSupport.parkNanos(Math.min(timeout.toNanos(), SURVEY_PERIOD.toNanos()));
      return;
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

  /**
   * Offsets mean nothing in a topic that was made anew, and Kafka's consumer would go on from them.
   */
  private void followIfAnew(String topic) {
    Uuid id;
    try {
      id =
          Objects.requireNonNull(admin.describeTopics(List.of(topic)).topicNameValues().get(topic))
              .get(SURVEY_PERIOD.toMillis(), TimeUnit.MILLISECONDS)
              .topicId();
    } catch (ExecutionException | TimeoutException e) {
      // The next survey asks again.
      return;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    if (!Objects.requireNonNullElse(topicIds.put(topic, id), id).equals(id)) {
      warn(topic + " was made anew; reading it from its start");
      List<TopicPartition> own =
          consumer.assignment().stream()
              .filter(partition -> partition.topic().equals(topic))
              .toList();
      own.forEach(partition -> consumer.seek(partition, 0));
      read.keySet().removeIf(partition -> partition.topic().equals(topic));
      settled =
          settled.entrySet().stream()
              .filter(entry -> !entry.getKey().topic().equals(topic))
              .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
  }

  private Stream<TopicPartition> partitions(String topic) {
    List<PartitionInfo> partitions = consumer.partitionsFor(topic);
    if (partitions.isEmpty() && !topicIds.containsKey(topic)) {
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
    admin.close(Duration.ZERO);
    consumer.close();
  }
}
