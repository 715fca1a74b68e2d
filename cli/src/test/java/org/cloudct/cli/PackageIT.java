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
  void thePackageRunsTheDemoFromAFolderWithSpacesAndWithoutLibtorch() throws IOException {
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
    Path installed = WholeFiles.list(home).get(0);
    WholeFiles.list(installed.resolve("lib/djl")).stream()
        .filter(jar -> jar.toString().contains("pytorch-native"))
        .forEach(WholeFiles::deleteTree);
    Object[] demo = {
      "env", "DJL_CACHE_DIR=" + folder.resolve("cache"), installed.resolve("bin/cloudct"), "demo"
    };
    assertThat(Commands.program(work, demo))
        .contains("field-01", "epsilon", "solar farm", "my%20clouds/demo-output/index.html")
        .doesNotContain("Exception", "WARN");
    assertThat(work.resolve("demo-output/field-01.png")).exists();
    assertThat(folder.resolve("cache/pytorch")).doesNotExist();
  }
}
