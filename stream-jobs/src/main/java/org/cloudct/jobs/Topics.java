package org.cloudct.jobs;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.UnsafeByteOperations;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.cloudct.core.BadInputException;
import org.cloudct.operators.serial.MessageType;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.proto.v1.Arrival;

/**
 * A job's Kafka sources and sinks.
 *
 * @param group names its consumer group and its transactions
 */
public record Topics(Settings settings, String group) {
  private static final int PARTITIONS = 4;

  /** Within the broker's default maximum of 15 minutes. */
  private static final String TRANSACTION_MILLIS = "840000";

  private static final int PATIENCE_MILLIS = 15_000;

  /**
   * Names a message's Kafka key.
   *
   * @param <T> the message
   */
  @FunctionalInterface
  interface Key<T> extends Serializable {
    String of(T message);
  }

  /** Makes the topics that do not exist yet, if the broker allows it. */
  public static void create(Settings settings) {
    List<NewTopic> topics =
        Stream.of(
                Setting.FRAMES_TOPIC,
                Setting.PRODUCTS_TOPIC,
                Setting.ACQUISITIONS_TOPIC,
                Setting.FORECASTS_TOPIC,
                Setting.DEAD_LETTERS_TOPIC)
            .map(
                topic ->
                    new NewTopic(
                        settings.text(topic),
                        Optional.of(
                            topic == Setting.FRAMES_TOPIC || topic == Setting.PRODUCTS_TOPIC
                                ? PARTITIONS
                                : 1),
                        Optional.empty()))
            .toList();
    try (Admin admin = Admin.create(settings.kafka())) {
      for (Future<Void> result :
          admin
              .createTopics(topics, new CreateTopicsOptions().timeoutMs(PATIENCE_MILLIS))
              .values()
              .values()) {
        await(result);
      }
    } catch (KafkaException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new BadInputException(
          "bootstrap-servers: cannot use the broker at '"
              + settings.text(Setting.BOOTSTRAP_SERVERS)
              + "': "
              + cause.getMessage(),
          e);
    }
  }

  private static void await(Future<Void> creation) {
    try {
      creation.get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException
          || e.getCause() instanceof AuthorizationException)) {
        throw new KafkaException(e);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /**
   * Reads raw records. A deserializer that threw would meet the same record after every restart.
   */
  @SuppressWarnings("deprecation") // The connector's own signature asks for the old reset strategy.
  DataStream<Arrival> read(StreamExecutionEnvironment flink, Setting topic) {
    OffsetsInitializer start =
        switch (settings.text(Setting.START_FROM)) {
          case "committed" -> OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST);
          case "latest" -> OffsetsInitializer.latest();
          default -> OffsetsInitializer.earliest();
        };
    KafkaSource<Arrival> source =
        KafkaSource.<Arrival>builder()
            .setProperty("isolation.level", "read_committed")
            .setProperty("register.consumer.metrics", "false")
            .setProperties(settings.kafka())
            .setTopics(settings.text(topic))
            .setGroupId(group)
            .setStartingOffsets(start)
            .setDeserializer(new RawRecords())
            .build();
    return flink
        .fromSource(source, WatermarkStrategy.noWatermarks(), settings.text(topic))
        .uid(topic.key());
  }

  <T extends Message> void write(DataStream<T> stream, Setting topic, Key<T> key) {
    String name = settings.text(topic);
    KafkaRecordSerializationSchema<T> records =
        (message, context, time) ->
            new ProducerRecord<>(
                name, key.of(message).getBytes(StandardCharsets.UTF_8), message.toByteArray());
    KafkaSink<T> sink =
        KafkaSink.<T>builder()
            .setProperty("transaction.timeout.ms", TRANSACTION_MILLIS)
            .setProperty("register.producer.metrics", "false")
            .setKafkaProducerConfig(settings.kafka())
            .setRecordSerializer(records)
            .setDeliveryGuarantee(
                settings.text(Setting.DELIVERY).equals("exactly-once")
                    ? DeliveryGuarantee.EXACTLY_ONCE
                    : DeliveryGuarantee.AT_LEAST_ONCE)
            .setTransactionalIdPrefix(group + "-" + topic.key())
            .build();
    stream.sinkTo(sink).name(name).uid(topic.key());
  }

  private static final class RawRecords implements KafkaRecordDeserializationSchema<Arrival> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Arrival> out) {
      long now = System.currentTimeMillis();
      out.collect(
          Arrival.newBuilder()
              .setValue(
                  record.value() == null
                      ? ByteString.EMPTY
                      : UnsafeByteOperations.unsafeWrap(record.value()))
              .setTopic(record.topic())
              .setPartition(record.partition())
              .setOffset(record.offset())
              .setTimeMs(record.timestamp() > 0 ? Math.min(now, record.timestamp()) : now)
              .build());
    }

    @Override
    public TypeInformation<Arrival> getProducedType() {
      return new MessageType<>(Arrival.class);
    }
  }
}
