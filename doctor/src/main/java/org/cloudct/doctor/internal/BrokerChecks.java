package org.cloudct.doctor.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.cloudct.core.BadInputException;
import org.cloudct.jobs.internal.TopicExtent;
import org.cloudct.models.internal.Engines;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;

/** The broker and its topics. Nothing is made or sent. */
public record BrokerChecks(Settings settings) {
  private static final int PATIENCE_MILLIS = 8000;
  private static final List<Setting> TOPICS =
      List.of(
          Setting.FRAMES_TOPIC,
          Setting.PRODUCTS_TOPIC,
          Setting.ACQUISITIONS_TOPIC,
          Setting.FORECASTS_TOPIC,
          Setting.DEAD_LETTERS_TOPIC);

  /** Kafka's default, which a dead letter fills. */
  private static final int RECORD_BYTES = 1_048_588;

  public List<Finding> all() {
    String servers = settings.text(Setting.BOOTSTRAP_SERVERS);
    if (servers.isEmpty()) {
      return List.of(
          Finding.skipped(
              "broker",
              "none is named, so run starts its own; give --bootstrap-servers to check one"));
    }
    List<Finding> topics = new ArrayList<>();
    Finding broker =
        Finding.attempt(
            "broker",
            "start it, and check bootstrap-servers, the broker's advertised listeners and any"
                + " kafka.* credentials",
            () -> {
              Properties properties = settings.kafka();
              properties.putAll(
                  Map.of(
                      "request.timeout.ms",
                      PATIENCE_MILLIS,
                      "default.api.timeout.ms",
                      PATIENCE_MILLIS));
              try (Admin admin = Admin.create(properties)) {
                int brokers = TopicExtent.await(admin.describeCluster().nodes()).size();
                TOPICS.forEach(topic -> topics.add(topic(admin, settings.text(topic), brokers)));
                return Finding.ok("broker", servers + ", of " + brokers + " in the cluster");
              } catch (KafkaException e) {
                throw new BadInputException(
                    servers + " cannot be used: " + Engines.rootCause(e), e);
              }
            });
    return Stream.concat(Stream.of(broker), topics.stream()).toList();
  }

  private static Finding topic(Admin admin, String name, int brokers) {
    try {
      List<TopicPartitionInfo> partitions =
          TopicExtent.await(TopicExtent.describe(admin, name)).partitions();
      int replicas =
          partitions.stream().mapToInt(partition -> partition.replicas().size()).min().orElse(0);
      if (partitions.stream()
          .anyMatch(partition -> partition.leader() == null || partition.leader().isEmpty())) {
        return Finding.failed(name, "a partition has no leader", "start the brokers that hold it");
      }
      OptionalInt limit = recordLimit(admin, name);
      if (limit.orElse(RECORD_BYTES) < RECORD_BYTES) {
        return Finding.failed(
            name,
            "takes records of only " + limit.getAsInt() + " bytes",
            "raise its max.message.bytes to " + RECORD_BYTES);
      }
      String detail = "partitions " + partitions.size() + ", replicas " + replicas;
      return brokers > 1 && replicas == 1
          ? Finding.warning(name, detail, "add replicas, or the job stops while one broker is down")
          : Finding.ok(name, detail);
    } catch (UnknownTopicOrPartitionException e) {
      return mayCreate(admin, name)
          ? Finding.ok(name, "is not there yet, and the job may make it")
          : Finding.failed(
              name, "is not there, and this user may not make it", "have it made, or grant Create");
    } catch (AuthorizationException e) {
      return Finding.failed(name, "this user may not see it", "grant Read and Write on it");
    }
  }

  private static OptionalInt recordLimit(Admin admin, String name) {
    try {
      return TopicExtent.await(
              admin
                  .describeConfigs(List.of(new ConfigResource(ConfigResource.Type.TOPIC, name)))
                  .all())
          .values()
          .stream()
          .map(config -> config.get("max.message.bytes"))
          .filter(Objects::nonNull)
          .mapToInt(entry -> Integer.parseInt(entry.value()))
          .findFirst();
    } catch (AuthorizationException e) {
      return OptionalInt.empty();
    }
  }

  private static boolean mayCreate(Admin admin, String name) {
    try {
      TopicExtent.await(
          admin
              .createTopics(
                  List.of(new NewTopic(name, 1, (short) 1)),
                  new CreateTopicsOptions().validateOnly(true))
              .all());
      return true;
    } catch (AuthorizationException | PolicyViolationException e) {
      return false;
    }
  }
}
