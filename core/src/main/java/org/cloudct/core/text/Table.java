package org.cloudct.core.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;

/**
 * Columns of numbers under a heading, as people and spreadsheets save them. Lines above the heading
 * are titles, and columns that are not asked for may hold anything.
 */
public final class Table {
  private static final int MOST_ROWS = 100_000;
  private static final List<String> SEPARATORS = List.of("\t", ";", "\\|", ",", "\\s+(?![(\\[])");

  private record Row(int line, List<String> cells) {}

  private final List<String> headings;
  private final List<Row> rows = new ArrayList<>();

  /** Finds the heading: the first line with a column whose name matches each pattern. */
  public Table(List<String> lines, String... required) {
    for (int n = 0; n < lines.size(); n++) {
      for (String separator : SEPARATORS) {
        List<String> names =
            cells(lines.get(n).replaceFirst("^\\s*#", ""), separator).stream()
                .map(Table::words)
                .toList();
        if (Arrays.stream(required)
                .allMatch(name -> names.stream().anyMatch(heading -> isNamed(heading, name)))
            && startsTable(lines, n, separator)) {
          headings = names;
          readRows(lines, n + 1, separator);
          return;
        }
      }
    }
    throw new BadInputException(
        "found no heading with the columns "
            + Arrays.stream(required)
                .map(name -> name.replaceFirst("\\|.*", ""))
                .collect(Collectors.joining(" and "))
            + " above rows of numbers");
  }

  /** A title may use the same words as the heading, but no numbers follow it. */
  private static boolean startsTable(List<String> lines, int heading, String separator) {
    return lines.stream()
        .skip(heading + 1L)
        .filter(line -> !isBlank(line))
        .findFirst()
        .filter(
            line ->
                cells(line, separator).stream()
                    .anyMatch(cell -> cell.matches("[+\\-\u2212]?[\\d.,]+([eE].*)?")))
        .isPresent();
  }

  private void readRows(List<String> lines, int first, String separator) {
    for (int n = first; n < lines.size(); n++) {
      if (isBlank(lines.get(n))) {
        continue;
      }
      List<String> cells = cells(lines.get(n), separator);
      BadInputException.require(
          cells.stream().skip(headings.size()).allMatch(String::isEmpty),
          "line %d has more cells than the heading; with decimal commas, separate the cells by"
              + " semicolons",
          n + 1);
      BadInputException.require(rows.size() < MOST_ROWS, "there are more than %d rows", MOST_ROWS);
      rows.add(new Row(n + 1, cells));
    }
  }

  private static boolean isBlank(String line) {
    return line.matches("[\\s;,|\"]*(#.*)?");
  }

  private static List<String> cells(String line, String separator) {
    String outsideQuotes = "(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$)";
    return Arrays.stream(
            (separator.equals("\t") ? line : line.strip()).split(separator + outsideQuotes, -1))
        .map(cell -> cell.replace("\"", "").strip())
        .toList();
  }

  private static String words(String heading) {
    return heading
        .replaceAll("(?<=[a-z]{2})(?=[A-Z])", " ")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\u00b5\u03bc]", "u")
        .replaceAll("[^a-z0-9]+", " ")
        .strip();
  }

  private static boolean isNamed(String heading, String name) {
    return heading.matches("(" + name + ")( .*)?");
  }

  /**
   * Returns what follows a column's name in its heading, in lower case; nothing if there is no such
   * column.
   */
  public Optional<String> unit(String name) {
    return headings.stream()
        .filter(heading -> isNamed(heading, name))
        .findFirst()
        .map(heading -> heading.replaceFirst("^(" + name + ")\\b", "").strip());
  }

  /** Returns the column whose name matches a pattern. */
  public double[] column(String name) {
    // Beside decimal commas, a point may mark thousands.
    boolean commas =
        rows.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(cell -> cell.matches("-?[\\d.]+,\\d+"));
    int index =
        IntStream.range(0, headings.size())
            .filter(n -> isNamed(headings.get(n), name))
            .findFirst()
            .orElseThrow();
    return rows.stream()
        .mapToDouble(
            row ->
                BadInputException.naming(
                    "line " + row.line() + ", " + headings.get(index),
                    () -> {
                      String cell = index < row.cells().size() ? row.cells().get(index) : "";
                      BadInputException.require(
                          !cell.matches("[1-9]\\d{0,2}" + (commas ? "[.,]" : ",") + "\\d{3}"),
                          "'%s' could be a fraction or thousands; leave out thousands marks, or add"
                              + " a decimal",
                          cell);
                      return TextFile.number(cell);
                    }))
        .toArray();
  }
}
