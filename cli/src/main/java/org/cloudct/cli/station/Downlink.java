package org.cloudct.cli.station;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.cloudct.core.Progress;
import org.cloudct.jobs.Topics;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Frames;
import org.cloudct.proto.v1.FrameBlock;
import org.jspecify.annotations.Nullable;

/** Sends frame blocks to the broker, as a ground station's receiver would. */
public final class Downlink implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;
  private final String topic;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public Downlink(Settings settings) {
    Topics.create(settings);
    Properties properties = new Properties();
    properties.putAll(Map.of("batch.size", "131072", "linger.ms", "2"));
    properties.putAll(settings.kafka());
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    topic = settings.text(Setting.FRAMES_TOPIC);
  }

  /** Sends blocks as fast as they go, and returns when the broker has them. */
  public void send(List<FrameBlock> blocks) {
    send(blocks, Double.POSITIVE_INFINITY, Progress.SILENT);
  }

  /** Sends blocks at a rate in megabits a second. */
  public void send(List<FrameBlock> blocks, double megabits, Progress progress) {
    long began = System.currentTimeMillis();
    long bytes = 0;
    int sent = 0;
    for (FrameBlock block : blocks) {
      bytes += block.getSerializedSize();
      Pause.millis(began + (long) (bytes * 8 / (megabits * 1e3)) - System.currentTimeMillis());
      sendRaw(Frames.key(block), Frames.sealed(block).toByteArray());
      progress.update(++sent, blocks.size(), bytes / 1000 + " kB");
    }
    flush();
  }

  /** Queues any bytes at all. */
  public void sendRaw(String key, byte[] value) {
    Future<RecordMetadata> unused =
        producer.send(
            new ProducerRecord<>(topic, key.getBytes(StandardCharsets.UTF_8), value),
            (sent, error) -> failure.compareAndSet(null, error));
  }

  /** Waits until the broker has all that was queued. */
  public void flush() {
    producer.flush();
    Exception error = failure.getAndSet(null);
    if (error != null) {
      throw new UncheckedIOException(
          "the broker did not take a block: " + error.getMessage(), new IOException(error));
    }
  }

  @Override
  public void close() {
    producer.close();
  }
}
