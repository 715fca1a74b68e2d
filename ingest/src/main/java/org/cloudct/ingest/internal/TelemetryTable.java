package org.cloudct.ingest.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.text.Table;
import org.cloudct.core.text.TextFile;
import org.cloudct.core.units.Quantity;
import org.cloudct.operators.settings.internal.PositionUnits;
import org.cloudct.operators.settings.internal.QuaternionOrder;

/** A table of positions and attitudes over time, of one satellite or several. */
final class TelemetryTable {
  private static final String TIME = "time|timestamp|datetime|epoch|utc|gps time|gps seconds|t";
  private static final String SATELLITE = "satellite|sat";
  private static final String POSITION = "(pos |position |ecef |r ?)?";
  private static final String QUATERNION = "(q|quat|quaternion|attitude) ?";

  /** One row. The attitude is in the table's own order and sense. */
  record Row(int satellite, Instant time, Conventions.Given pose) {}

  private final List<Row> rows = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  /**
   * Reads a table. Without a column for the satellite, its rows are those of the one that is given.
   */
  TelemetryTable(List<String> lines, OptionalInt satellite, StationClock clock) {
    Table table =
        new Table(lines, TIME, "x|" + POSITION + "x", "y|" + POSITION + "y", "z|" + POSITION + "z");
    BadInputException.require(
        table.has(SATELLITE) || satellite.isPresent(),
        "it needs a column 'satellite', or a name like telemetry-sat3.csv");
    List<String> parts = quaternionColumns(table);
    List<List<String>> numbers =
        Stream.concat(
                Stream.of("x", "y", "z").map(axis -> POSITION + axis),
                parts.stream().map(part -> QUATERNION + part))
            .map(table::texts)
            .toList();
    Optional<PositionUnits> units =
        table
            .unit(POSITION + "x", Quantity.LENGTH)
            .map(unit -> unit.scale() > 1 ? PositionUnits.KM : PositionUnits.M);
    Optional<QuaternionOrder> order =
        Optional.of(QuaternionOrder.SCALAR_FIRST).filter(named -> parts.contains("w"));
    List<String> times = table.texts(TIME);
    List<String> satellites = table.has(SATELLITE) ? table.texts(SATELLITE) : List.of();
    for (int n = 0; n < times.size(); n++) {
      int row = n;
      try {
        double[] v =
            numbers.stream().mapToDouble(column -> TextFile.number(column.get(row))).toArray();
        rows.add(
            new Row(
                satellites.isEmpty()
                    ? satellite.orElseThrow()
                    : FileNames.satelliteNumber(satellites.get(n)),
                clock.parse(times.get(n)),
                new Conventions.Given(
                    new Vector3(v[0], v[1], v[2]), Arrays.copyOfRange(v, 3, 7), units, order)));
      } catch (BadInputException e) {
        faults.add("row " + (n + 1) + ": " + e.getMessage());
      }
    }
  }

  private static List<String> quaternionColumns(Table table) {
    return Stream.of(
            List.of("w", "x", "y", "z"), List.of("0", "1", "2", "3"), List.of("1", "2", "3", "4"))
        .filter(parts -> parts.stream().allMatch(part -> table.has(QUATERNION + part)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "it needs the columns qw, qx, qy and qz, or q0 to q3, or q1 to q4"));
  }

  List<Row> rows() {
    return rows;
  }

  /** Says why any rows were left out. They count as gaps. */
  List<String> faults() {
    return faults;
  }
}
