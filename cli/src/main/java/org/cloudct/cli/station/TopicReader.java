package org.cloudct.cli.station;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.cloudct.core.BadInputException;
import org.cloudct.jobs.Topics;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;

/** Reads committed records of some topics from their beginning. It joins no group. */
public final class TopicReader implements AutoCloseable {
  private final KafkaConsumer<byte[], byte[]> consumer;

  public TopicReader(Settings settings, List<String> topics) {
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            "false",
            "allow.auto.create.topics",
            "false"));
    properties.putAll(settings.kafka());
    Topics.create(settings);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      consumer.assign(topics.stream().flatMap(this::partitions).toList());
    } catch (KafkaException | BadInputException e) {
      consumer.close();
      throw e;
    }
  }

  /** Reads the topics that some settings name. */
  public static TopicReader of(Settings settings, Setting... topics) {
    return new TopicReader(settings, Arrays.stream(topics).map(settings::text).toList());
  }

  private Stream<TopicPartition> partitions(String topic) {
    // A topic that was made a moment ago may not be listed yet.
    for (int attempt = 0; attempt < 30 && consumer.partitionsFor(topic).isEmpty(); attempt++) {
      Pause.millis(100);
    }
    BadInputException.require(
        !consumer.partitionsFor(topic).isEmpty(), "the broker has no topic %s", topic);
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()));
  }

  /** Parses a record's value; anything else is bad input. */
  public static <T> T parse(Parser<T> parser, ConsumerRecord<byte[], byte[]> record) {
    try {
      return parser.parseFrom(Objects.requireNonNullElse(record.value(), new byte[0]));
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(
          record.topic()
              + "/"
              + record.partition()
              + "/"
              + record.offset()
              + " cannot be decoded: "
              + e.getMessage(),
          e);
    }
  }

  /** Returns the next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() {
    return consumer.poll(Duration.ofMillis(200));
  }

  /** Hands over every record that is there now. */
  public void drain(Consumer<ConsumerRecord<byte[], byte[]>> action) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> record : poll()) {
        if (record.offset()
            < ends.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L)) {
          action.accept(record);
        }
      }
    }
  }

  /** Goes on from these offsets, which are keyed by "topic/partition". */
  public void seek(Map<String, Long> offsets) {
    consumer
        .assignment()
        .forEach(
            partition ->
                consumer.seek(
                    partition,
                    offsets.getOrDefault(partition.topic() + "/" + partition.partition(), 0L)));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofMillis(200)));
  }
}
