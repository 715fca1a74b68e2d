package org.cloudct.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.protobuf.ByteString;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.cli.station.EmbeddedBroker;
import org.cloudct.cli.trials.ChildProcess;
import org.cloudct.operators.settings.Setting;
import org.cloudct.proto.v1.CloudTile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job jar on Flink's own processes, which have none of our classes and none of Kafka's. */
class ClusterIT {
  private static final Path JAR = Commands.ROOT.resolve("stream-jobs/target/cloudct-job.jar");
  private static final String CLASSES =
      Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
          .filter(
              path ->
                  Path.of(path)
                      .getFileName()
                      .toString()
                      .matches(
                          "(flink-(?!connector-kafka)|frocksdbjni|slf4j|snakeyaml-engine|commons-|kryo|minlog|reflectasm|objenesis|javassist|snappy|lz4|jsr305|api-|pytorch-|onnxruntime|jna-|gson-).*"))
          .collect(Collectors.joining(File.pathSeparator));

  @TempDir Path folder;
  private final int rest = EmbeddedBroker.claim(0);
  private final Deque<ChildProcess> processes = new ArrayDeque<>();

  @AfterEach
  void stop() {
    processes.forEach(ChildProcess::close);
  }

  private ChildProcess flink(String main, Object... arguments) {
    processes.push(
        new ChildProcess(
            Stream.concat(
                    Stream.of(
                        "-cp",
                        CLASSES,
                        "-Dorg.slf4j.simpleLogger.logFile="
                            + folder.resolve("log-" + processes.size()),
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "org.apache.flink." + main),
                    Arrays.stream(arguments))
                .map(Object::toString)
                .toList(),
            Map.of("FLINK_CONF_DIR", folder.toString())));
    return processes.getFirst();
  }

  private JsonNode ask(String route) {
    try {
      return Commands.json(Commands.get("http://127.0.0.1:" + rest + route).body());
    } catch (CompletionException notListening) {
      return MissingNode.getInstance();
    }
  }

  private String submit(Path settings) {
    return flink("client.cli.CliFrontend", "run", "-d", JAR, settings)
        .awaitLine("Job has been submitted")
        .replaceFirst(".* ", "");
  }

  private void configure() throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "rest.port: " + rest,
                "jobmanager.rpc.port: " + EmbeddedBroker.claim(0),
                "io.tmp.dirs: " + folder,
                "web.tmpdir: " + folder,
                "execution.checkpointing.dir: " + folder.resolve("checkpoints").toUri(),
                "heartbeat.interval: 500 ms",
                "taskmanager.numberOfTaskSlots: 2",
                "taskmanager.cpu.cores: 1",
                "taskmanager.memory.task.heap.size: 1 gb",
                "taskmanager.memory.managed.size: 0 mb",
                "taskmanager.load-balance.mode: SLOTS"));
    Stream.of(
            "task.off-heap.size",
            "framework.heap.size",
            "framework.off-heap.size",
            "network.min",
            "network.max",
            "jvm-metaspace.size",
            "jvm-overhead.min",
            "jvm-overhead.max")
        .forEach(name -> lines.add("taskmanager.memory." + name + ": 64 mb"));
    Stream.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")
        .forEach(name -> lines.add(name + ": 127.0.0.1"));
    Files.write(folder.resolve("config.yaml"), lines);
  }

  @Test
  void theJobIsSubmittedTwiceAndOutlivesATaskManager() throws IOException {
    configure();
    flink("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder);
    ChildProcess doomed = flink("runtime.taskexecutor.TaskManagerRunner", "--configDir", folder);
    flink("runtime.taskexecutor.TaskManagerRunner", "--configDir", folder);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0, Map.of())) {
      Link link = Link.to(broker.address());
      Path settings =
          Files.write(
              folder.resolve("job.conf"),
              List.of(
                  "bootstrap-servers = " + broker.address(),
                  "parallelism = 2",
                  "metrics-port = 0",
                  "start-from = committed",
                  "checkpoint-seconds = 1",
                  "batch-side = 1"));
      Commands.await(() -> ask("/overview").path("taskmanagers").asInt() == 2);

      String first = submit(settings);
      link.send(Link.blocks("field-01", "first"));
      List<ByteString> expected = link.voxels("first", 0).stream().distinct().toList();
      assertThat(flink("client.cli.CliFrontend", "cancel", first).await()).isZero();
      Commands.await(() -> ask("/overview").path("slots-available").asInt() == 4);

      String second = submit(settings);
      link.send(Link.blocks("field-01", "second"));
      link.await(
          Setting.PRODUCTS_TOPIC,
          CloudTile.parser(),
          tile -> tile.getEdition().getAcquisitionId().equals("second"),
          1);
      doomed.close();
      link.send(Link.blocks("field-01", "third"));
      for (String id : List.of("second", "third")) {
        Commands.await(() -> link.voxels(id, 0).stream().distinct().toList().equals(expected));
      }
      assertThat(ask("/jobs/" + second + "/exceptions").at("/exceptionHistory/entries"))
          .as("the job felt the loss")
          .isNotEmpty();
    }
  }
}
