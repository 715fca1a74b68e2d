package org.cloudct.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cloudct.core.WholeFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageIT {
  @TempDir Path folder;

  @Test
  void thePackageRunsTheDemoFromAFolderWithSpaces() throws IOException {
    Path home = Files.createDirectory(folder.resolve("my programs"));
    Path work = Files.createDirectory(folder.resolve("my clouds"));
    Commands.program(
        home,
        "tar",
        "xf",
        WholeFiles.list(Path.of("target").toAbsolutePath()).stream()
            .filter(path -> path.toString().endsWith(".tar"))
            .findFirst()
            .orElseThrow());
    assertThat(Commands.program(work, WholeFiles.list(home).get(0).resolve("bin/cloudct"), "demo"))
        .contains("field-01", "epsilon", "solar farm", "my%20clouds/demo-output/index.html")
        .doesNotContain("Exception", "WARN");
    assertThat(work.resolve("demo-output/field-01.png")).exists();
  }
}
