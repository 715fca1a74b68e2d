package org.cloudct.ingest.internal;

import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cloudct.core.BadInputException;
import org.cloudct.core.text.TextFile;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;

/**
 * The poses in all of a folder's telemetry tables. A table is read when an image first needs it,
 * and again once it has changed.
 */
final class Telemetry {
  private final StationClock clock;
  private final PoseInterpolation interpolation;
  private final Duration settling;
  private final Map<Path, Entry> tables = new TreeMap<>();

  /**
   * What is known of a table. Its rows are kept only while memory allows.
   *
   * @param fault why it, or some of its rows, cannot be read; empty if all can
   */
  private record Entry(
      String stamp,
      Instant first,
      Instant last,
      String fault,
      SoftReference<List<TelemetryTable.Row>> rows) {}

  Telemetry(Settings settings) {
    clock = StationClock.of(settings, Setting.TELEMETRY_TIME_SCALE);
    interpolation =
        new PoseInterpolation(Duration.ofMillis(settings.millis(Setting.TELEMETRY_GAP_SECONDS)));
    settling = Duration.ofMillis(settings.millis(Setting.SETTLE_SECONDS));
  }

  Conventions.Given pose(Listing listing, int satellite, Instant time) {
    List<Path> files = listing.files(FileNames::isTelemetry);
    if (files.isEmpty()) {
      throw new Incomplete(
          "no sidecar gives its position and attitude, and there is no telemetry table");
    }
    tables.keySet().retainAll(new HashSet<>(files));
    Duration reach = interpolation.longestGap().multipliedBy(4);
    NavigableMap<Instant, Conventions.Given> poses = new TreeMap<>();
    for (Path file : files) {
      for (TelemetryTable.Row row : rows(listing, file, time.minus(reach), time.plus(reach))) {
        if (row.satellite() == satellite) {
          poses.put(row.time(), row.pose());
        }
      }
    }
    try {
      return interpolation.at(time, poses);
    } catch (Incomplete e) {
      String fault =
          tables.values().stream()
              .map(Entry::fault)
              .filter(text -> !text.isEmpty())
              .findFirst()
              .map(text -> text + "; ")
              .orElse("");
      throw new Incomplete(fault + "satellite " + satellite + " has " + e.getMessage());
    }
  }

  /** Returns a table's rows, unless it is known to have none between two times. */
  private List<TelemetryTable.Row> rows(Listing listing, Path file, Instant from, Instant to) {
    // A table that is still growing may end in the middle of a number.
    boolean growing =
        Duration.between(Instant.ofEpochMilli(file.toFile().lastModified()), Instant.now())
                .abs()
                .compareTo(settling)
            < 0;
    String stamp = listing.stamp(file) + growing;
    Entry known = tables.get(file);
    if (known != null && known.stamp().equals(stamp)) {
      List<TelemetryTable.Row> rows =
          known.last().isBefore(from) || known.first().isAfter(to) ? List.of() : known.rows().get();
      if (rows != null) {
        return rows;
      }
    }
    List<TelemetryTable.Row> rows = List.of();
    String fault;
    try {
      List<String> lines = TextFile.lines(file);
      TelemetryTable table =
          new TelemetryTable(
              lines.subList(0, Math.max(0, lines.size() - (growing ? 1 : 0))),
              FileNames.satellite(listing.root().relativize(file)),
              clock);
      rows = table.rows();
      fault = table.faults().stream().findFirst().orElse("");
    } catch (BadInputException e) {
      fault = String.valueOf(e.getMessage());
    }
    List<Instant> times = rows.stream().map(TelemetryTable.Row::time).sorted().toList();
    tables.put(
        file,
        new Entry(
            stamp,
            times.isEmpty() ? Instant.MAX : times.get(0),
            times.isEmpty() ? Instant.MIN : times.get(times.size() - 1),
            fault.isEmpty() ? "" : file.getFileName() + ": " + fault,
            new SoftReference<>(rows)));
    return rows;
  }
}
