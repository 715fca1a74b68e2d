package org.cloudct.cli.commands;

import java.util.Objects;
import org.cloudct.core.BadInputException;
import org.cloudct.jobs.Job;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description =
        "Runs the streaming job until it is stopped, and resumes from the last checkpoint in"
            + " --state.",
    footer = "%nExample: cloudct run --state station --broker-port 9092")
public final class RunCommand implements Runnable {

  @Mixin private BrokerOptions broker;

  @Option(
      names = "--broker-port",
      paramLabel = "N",
      description =
          "Port of the embedded broker, on loopback; 9092 unless given, and any free one for 0.")
  private @Nullable Integer brokerPort;

  @Mixin private JobOptions job;

  @Override
  public void run() {
    Settings settings = broker.settings();
    BadInputException.require(
        brokerPort == null || settings.text(Setting.BOOTSTRAP_SERVERS).isEmpty(),
        "--broker-port is for the embedded broker, so it cannot go with bootstrap-servers");
    job.run(Job.EXTINCTION, settings, Objects.requireNonNullElse(brokerPort, 9092));
  }
}
