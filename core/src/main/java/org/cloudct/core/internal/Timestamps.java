package org.cloudct.core.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;

/** Dates and times as people and receivers write them, with the year first. */
public final class Timestamps {
  private static final String DATE = "(?<![0-9])((?:19|20|21)\\d\\d)[-/._]?(\\d\\d)[-/._]?(\\d\\d)";
  private static final String FRACTION = "(?:[.,](\\d{1,9})\\d*)?";
  private static final Pattern WHOLE =
      Pattern.compile(
          "(?i)"
              + DATE
              + "(?:[T_ ]\\s*(\\d\\d?)[:.-]?(\\d\\d)(?:[:.-]?(\\d\\d)"
              + FRACTION
              + ")?)?\\s*(?:Z|UTC|GMT|GPS)?([+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern IN_NAME =
      Pattern.compile(
          "(?i)"
              + DATE
              + "[T_ -]?(\\d\\d)[:._-]?(\\d\\d)[:._-]?(\\d\\d)"
              + FRACTION
              + "()(?![0-9])");

  private Timestamps() {}

  /** Reads a date with any time of day, which is in UTC unless it has an offset. */
  public static Instant parse(String text) {
    Matcher parts = WHOLE.matcher(text.strip());
    BadInputException.require(
        parts.matches(), "'%s' is not a time; write one like 2026-03-01T14:00:00Z", text.strip());
    return instant(parts);
  }

  /** Finds a date and a time of day in a file's name. */
  public static Optional<Instant> find(String name) {
    return IN_NAME.matcher(name).results().findFirst().map(Timestamps::instant);
  }

  private static Instant instant(MatchResult parts) {
    int[] fields =
        IntStream.rangeClosed(1, 6)
            .map(n -> Integer.parseInt(Objects.requireNonNullElse(parts.group(n), "0")))
            .toArray();
    int nanos =
        Integer.parseInt(
            (Objects.requireNonNullElse(parts.group(7), "") + "000000000").substring(0, 9));
    String offset = Objects.requireNonNullElse(parts.group(8), "");
    try {
      return LocalDateTime.of(
              fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], nanos)
          .toInstant(offset.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset));
    } catch (DateTimeException e) {
      throw new BadInputException("'" + parts.group() + "' is not a time: " + e.getMessage(), e);
    }
  }
}
