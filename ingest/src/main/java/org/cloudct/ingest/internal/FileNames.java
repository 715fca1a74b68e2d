package org.cloudct.ingest.internal;

import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.cloudct.core.BadInputException;

/** What the names in a watched folder mean. */
final class FileNames {
  /** The folder, within the watched one, of the files that were set aside. */
  static final String REJECTED = "rejected";

  private static final Pattern SATELLITE =
      Pattern.compile("(?i)(?<![a-z])(?:satellite|sat|telemetry|camera)[-_ ]?(\\d{1,3})(?![0-9])");

  private FileNames() {}

  /** Finds a satellite's number in a file's name, or else in its nearest folder's. */
  static OptionalInt satellite(Path relative) {
    return SATELLITE
        .matcher(relative.toString())
        .results()
        .mapToInt(found -> Integer.parseInt(found.group(1)))
        .reduce((outer, inner) -> inner);
  }

  /** Reads a satellite's number, which may follow some letters. */
  static int satelliteNumber(String text) {
    BadInputException.require(
        text.strip().matches("([A-Za-z]+[-_ ]?)?\\d{1,3}([.,]0+)?"),
        "'%s' is not a satellite's number",
        text);
    return Integer.parseInt(text.strip().replaceAll("^\\D+|[.,]0+$", ""));
  }

  static boolean isTelemetry(Path path) {
    return name(path).matches(".*telemetry.*\\.(csv|tsv|txt|dat)(\\.gz)?");
  }

  /** Whether a file describes a camera: every satellite's, or that of the one that it names. */
  static boolean isCamera(Path path) {
    return name(path)
        .matches(
            "(sat(ellite)?[-_ ]?\\d{1,3}[-_ ])?camera([-_ ]?(sat(ellite)?[-_ ]?)?\\d{1,3})?\\.("
                + Description.ENDINGS
                + ")");
  }

  static boolean isDescription(Path path) {
    return name(path).matches(".+\\.(" + Description.ENDINGS + ")");
  }

  /**
   * Returns what an image and its sidecar have in common: {@code a} of a.tif, a.json and
   * a.tif.json.
   */
  static Path stem(Path path) {
    return path.resolveSibling(name(path).replaceFirst("(\\.(png|tiff?))?(\\.[a-z]+)?$", "") + ".");
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
  }
}
