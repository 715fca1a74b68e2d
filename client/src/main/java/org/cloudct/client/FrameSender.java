package org.cloudct.client;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.cloudct.client.internal.TopicFeed;
import org.cloudct.proto.v1.FrameBlock;
import org.jspecify.annotations.Nullable;

/** Sends frames to a station's broker. It is for one thread at a time. */
public final class FrameSender implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;
  private final String topic;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** Connects to {@code HOST:PORT}, without authentication. */
  public FrameSender(String bootstrapServers) {
    this(TopicFeed.connection(bootstrapServers), "cloudct.frames");
  }

  /** Connects with any properties of Kafka's producer. */
  public FrameSender(Properties kafka, String topic) {
    Properties properties = new Properties();
    properties.putAll(Map.of("batch.size", "131072", "linger.ms", "2"));
    properties.putAll(kafka);
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    this.topic = topic;
  }

  /** Sends a frame that was received just now, and returns when the broker has it. */
  public void send(RawFrame frame) {
    send(frame, Instant.now());
  }

  /**
   * Does the same for a frame that was received earlier. The station checks the satellite's clock
   * against that time.
   */
  public void send(RawFrame frame, Instant received) {
    for (FrameBlock block : FrameCodec.encode(frame, FrameCodec.USUAL_BLOCK_PIXELS)) {
      queue(
          block.toBuilder()
              .setReceiveTimeNs(Instant.EPOCH.until(received, ChronoUnit.NANOS))
              .build());
    }
    flush();
  }

  /** Queues one block. */
  public void queue(FrameBlock block) {
    queue(RecordKeys.of(block), FrameCodec.sealed(block).toByteArray());
  }

  /** Queues any bytes at all. */
  public void queue(String key, byte[] value) {
    // Without a broker, each record would wait out its own time limit.
    if (failure.get() == null) {
      Future<RecordMetadata> unused =
          producer.send(
              new ProducerRecord<>(topic, key.getBytes(StandardCharsets.UTF_8), value),
              (sent, error) -> failure.compareAndSet(null, error));
    }
  }

  /**
   * Waits until the broker has all that was queued.
   *
   * @throws UncheckedIOException if it has not. Send it all again: the station ignores repeats
   */
  public void flush() {
    producer.flush();
    Exception error = failure.getAndSet(null);
    if (error != null) {
      throw new UncheckedIOException(
          "the broker did not take a block: " + error.getMessage(), new IOException(error));
    }
  }

  /**
   * Whether a failure of {@link #flush} was the broker's answer, which will be the same until
   * something is changed.
   */
  public static boolean isRefusal(UncheckedIOException failure) {
    Throwable cause = failure.getCause() == null ? null : failure.getCause().getCause();
    return cause instanceof ApiException && !(cause instanceof RetriableException);
  }

  @Override
  public void close() {
    producer.close();
  }
}
