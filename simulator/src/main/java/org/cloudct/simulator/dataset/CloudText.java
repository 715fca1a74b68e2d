package org.cloudct.simulator.dataset;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;
import org.cloudct.core.text.TextFile;

/**
 * Reads a cloud in one of three text formats. Lengths are in km, and each row is i, j, k, liquid
 * water and, optionally, effective radius.
 *
 * <ul>
 *   <li>SHDOM: the number of parameters; nx ny nz; dx dy; levels; temperatures; rows counted from
 *       1.
 *   <li>AT3D: nx, ny, nz; dx, dy; levels; a heading; rows counted from 0.
 *   <li>pyshdom: nx ny nz; dx dy and the levels; rows counted from 0.
 * </ul>
 */
final class CloudText {
  private record Line(int number, double[] values) {}

  private final Deque<Line> lines = new ArrayDeque<>();
  private List<String> columns = List.of("x", "y", "z", "lwc", "reff");

  private CloudText(List<String> text) {
    for (int n = 0; n < text.size(); n++) {
      String line = text.get(n).replaceFirst("[#!].*", "").replace("\"", "").strip();
      // Where semicolons or blanks alone part the cells, a comma is a decimal one.
      String separators = line.matches(".*(;|\\d\\s+\\d).*") ? "[;\\s]+" : "[,\\s]+";
      List<String> cells =
          Pattern.compile(separators).splitAsStream(line).filter(cell -> !cell.isEmpty()).toList();
      List<String> words =
          Pattern.compile("[,;\\s]+").splitAsStream(line.toLowerCase(Locale.ROOT)).toList();
      if (words.indexOf("lwc") >= 3 && words.get(0).matches("[xi]")) {
        columns = words;
      }
      double[] values =
          BadInputException.naming(
              "line " + (n + 1),
              () ->
                  cells.stream()
                      .takeWhile(cell -> cell.matches("[+\\-.,]?\\d.*"))
                      .mapToDouble(TextFile::number)
                      .toArray());
      if (values.length > 0) {
        lines.add(new Line(n + 1, values));
      }
    }
  }

  static CloudSource parse(List<String> text) {
    return new CloudText(text).read();
  }

  private CloudSource read() {
    boolean shdom = !lines.isEmpty() && lines.getFirst().values().length == 1;
    if (shdom) {
      lines.removeFirst();
    }
    double[] size = header(3, "nx, ny and nz");
    BadInputException.require(
        Arrays.stream(size).allMatch(n -> n >= 1 && n <= Limits.GRID_SIDE && n == Math.rint(n)),
        "nx, ny and nz must be whole numbers from 1 to %d",
        Limits.GRID_SIDE);
    double[] lengths =
        Arrays.stream(header(2 + (int) size[2], "dx, dy and the levels"))
            .map(km -> 1000 * km)
            .toArray();
    if (shdom) {
      header((int) size[2], "the temperatures");
    }
    ImportedClouds clouds =
        new ImportedClouds(
            (int) size[0],
            (int) size[1],
            lengths[0],
            lengths[1],
            Arrays.copyOfRange(lengths, 2, lengths.length),
            false);
    int water = columns.indexOf("lwc");
    int radius = columns.indexOf("reff");
    for (Line line : lines) {
      BadInputException.naming(
          "line " + line.number(),
          () -> {
            double[] row = line.values();
            BadInputException.require(row.length > water, "expected i, j, k and liquid water");
            int[] at = IntStream.range(0, 3).map(d -> (int) row[d] - (shdom ? 1 : 0)).toArray();
            BadInputException.require(
                IntStream.range(0, 3).allMatch(d -> at[d] >= 0 && at[d] < size[d]),
                "the indices are outside the grid; this format counts from %d",
                shdom ? 1 : 0);
            clouds.add(
                at[0],
                at[1],
                at[2],
                row[water],
                radius >= 0 && radius < row.length ? row[radius] : 0);
            return true;
          });
    }
    clouds.endSnapshot();
    return clouds.finished();
  }

  /** Takes whole lines that hold so many numbers between them. */
  private double[] header(int count, String what) {
    double[] values = new double[0];
    while (values.length < count && !lines.isEmpty()) {
      values =
          DoubleStream.concat(Arrays.stream(values), Arrays.stream(lines.removeFirst().values()))
              .toArray();
    }
    BadInputException.require(
        values.length == count,
        "not a cloud in the SHDOM, AT3D or pyshdom format: expected %d numbers for %s, and found"
            + " %d",
        count,
        what,
        values.length);
    return values;
  }
}
