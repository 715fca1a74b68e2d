package org.cloudct.ingest.internal;

import java.math.BigDecimal;
import java.time.Instant;
import org.cloudct.core.BadInputException;
import org.cloudct.core.internal.Timestamps;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.settings.internal.TimeScale;

/**
 * Reads times on a scale, and gives them in UTC.
 *
 * @param leapSeconds by which GPS time is ahead of UTC
 */
record StationClock(TimeScale scale, int leapSeconds) {
  private static final Instant GPS_EPOCH = Instant.parse("1980-01-06T00:00:00Z");

  static StationClock of(Settings settings, Setting scale) {
    return new StationClock(
        settings.choice(scale, TimeScale.class), settings.whole(Setting.LEAP_SECONDS));
  }

  /** Reads a date and time, or seconds since the scale's epoch. */
  Instant parse(String text) {
    String plain = text.strip().replace(',', '.');
    if (!plain.matches("\\d{9,10}(\\.\\d{0,30})?|\\d\\.\\d{1,30}[eE]\\+?0?9")) {
      BadInputException.require(!plain.matches("[-\\d/.]{1,10}"), "'%s' has no time of day", plain);
      return toUtc(Timestamps.parse(text));
    }
    BigDecimal seconds = new BigDecimal(plain);
    BadInputException.require(seconds.doubleValue() < 7e9, "'%s' is too many seconds", plain);
    return toUtc(
        (scale == TimeScale.GPS ? GPS_EPOCH : Instant.EPOCH)
            .plusNanos(seconds.movePointRight(9).longValue()));
  }

  Instant toUtc(Instant reading) {
    return scale == TimeScale.GPS ? reading.minusSeconds(leapSeconds) : reading;
  }
}
