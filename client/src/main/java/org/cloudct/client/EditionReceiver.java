package org.cloudct.client;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.cloudct.client.internal.TopicFeed;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.CloudTile;

/**
 * Receives a station's editions whole, as {@link EditionAssembler} gives them. It is for one thread
 * at a time.
 */
public final class EditionReceiver implements AutoCloseable {
  /** Under overload, the rest of an edition may wait for hours behind fresher ones. */
  private static final Duration PATIENCE = Duration.ofDays(1);

  private final EditionAssembler assembler = new EditionAssembler();
  private final TopicFeed feed;
  private final String productsTopic;

  /** Connects to {@code HOST:PORT} without authentication, and starts at the oldest edition. */
  public EditionReceiver(String bootstrapServers) {
    this(TopicFeed.connection(bootstrapServers), "cloudct.products", "cloudct.acquisitions");
  }

  /**
   * Connects with any properties of Kafka's consumer. With a {@code group.id}, it goes on from that
   * group's last {@link #commit}. Each receiver needs a group of its own.
   */
  public EditionReceiver(Properties kafka, String productsTopic, String acquisitionsTopic) {
    feed = new TopicFeed(kafka, List.of(productsTopic, acquisitionsTopic));
    this.productsTopic = productsTopic;
  }

  /** Reads for at most some time, and returns the editions that became whole; often none. */
  public List<CloudEdition> poll(Duration timeout) {
    List<CloudEdition> editions = new ArrayList<>();
    feed.poll(
        timeout,
        (topic, value) ->
            (topic.equals(productsTopic)
                    ? assembler.add(CloudTile.parseFrom(value))
                    : assembler.add(AcquisitionSummary.parseFrom(value)))
                .ifPresent(editions::add));
    assembler
        .abandon(Instant.now().minus(PATIENCE))
        .forEach(key -> TopicFeed.warn("gave up on " + key + ", which never became whole"));
    if (assembler.isIdle()) {
      feed.settle();
    }
    return editions;
  }

  /**
   * Says that the editions returned so far have been dealt with. The stored place never passes one
   * that is not whole yet, so a restart may repeat editions and loses none.
   */
  public void commit() {
    feed.commit();
  }

  @Override
  public void close() {
    feed.close();
  }
}
