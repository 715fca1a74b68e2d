package org.cloudct.ingest.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.cloudct.core.camera.RawView;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Vector3;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One frame, in the shapes that real tools give it. */
class UserFoldersTest {
  private static final Path FOLDERS = Path.of("src/test/resources/folders");

  private static RawView clean;
  @TempDir Path folder;

  @BeforeAll
  static void readTheCleanOne(@TempDir Path folder) throws IOException {
    clean = Folders.read(Folders.copy(FOLDERS.resolve("clean"), folder)).only();
    assertThat(
            clean
                .camera()
                .position()
                .minus(new Vector3(3760914.97, -5459986.46, 1824021.93))
                .length())
        .isLessThan(0.01);
  }

  private Folders read(String name) throws IOException {
    return Folders.read(Folders.copy(FOLDERS.resolve(name), folder));
  }

  @ParameterizedTest
  @CsvSource({
    "heading-gps-time, ''",
    "suffix-gps, ''",
    "gps-seconds-heading, ''",
    "quaternion-one-identity-row, do not fit a slew",
    "yamcs-keep-values, repeat an earlier value",
    "yamcs-sparse, ''",
    "stk-utcg, ''",
    "day-of-year, ''",
    "time-received-first, ''",
    "name-underscore-ms, ''",
    "leap-second, ''"
  })
  void telemetryGivesTheTruePose(String name, String note) throws IOException {
    Folders read = read(name);
    Camera camera = read.only().camera();
    assertThat(camera.position().minus(clean.camera().position()).length()).isLessThan(1);
    assertThat(camera.rotation().z().minus(clean.camera().rotation().z()).length())
        .isLessThan(1e-6);
    assertThat(read.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource({"gps-frozen, gps valid", "fractions-cut-5hz, one time several poses"})
  void whatCannotBeTrustedIsRefusedByName(String name, String cause) throws IOException {
    Folders read = read(name);
    assertThat(read.frames()).isEmpty();
    assertThat(read.notes()).contains(cause);
  }
}
