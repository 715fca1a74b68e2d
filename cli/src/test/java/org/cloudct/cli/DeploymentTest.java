package org.cloudct.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeploymentTest {
  @TempDir Path folder;

  @Test
  void theContainerFilesFitEachOther() {
    Commands.python("cli/src/test/python/check_deployment.py", "deploy");
    assertThat(Commands.run("config", "--config", Commands.ROOT.resolve("deploy/cluster.conf")))
        .contains("kafka:19092");
  }

  @Test
  void systemdAcceptsTheUnit() throws IOException {
    Commands.require("/usr/bin/systemd-analyze");
    Files.writeString(
        folder.resolve("cloudct.service"),
        Files.readString(Commands.ROOT.resolve("deploy/cloudct.service"))
            .replace("/opt/cloudct/bin/cloudct", "/bin/true"));
    assertThat(
            Commands.program(
                folder, "systemd-analyze", "verify", folder.resolve("cloudct.service")))
        .doesNotContain("cloudct.service");
  }

  @Test
  void everyAlertHasARunbookEntry() throws IOException {
    String manual = Files.readString(Commands.ROOT.resolve("docs/operations.md"));
    assertThat(
            Pattern.compile("alert: (\\w+)")
                .matcher(Files.readString(Commands.ROOT.resolve("monitoring/alerts.yml")))
                .results())
        .isNotEmpty()
        .allMatch(alert -> manual.contains("### " + alert.group(1)));
  }
}
