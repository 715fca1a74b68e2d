package org.cloudct.ingest.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a sidecar or a camera file may say, with how many numbers each takes; none is text. */
enum Key {
  SATELLITE(0, "sat|satelliteid|satid|satellitenumber"),
  TIME(0, "capturetime|timestamp|datetime"),
  POSITION(3, "positionecef|ecef"),
  ATTITUDE(4, "quaternion|attitudequaternion"),
  GAIN(1),
  FOCAL_LENGTH(1),
  PRINCIPAL_POINT(2),
  BIT_DEPTH(1, "bits"),
  DARK_LEVEL(1),
  DISTORTION(5),
  MAPS(0),
  ACQUISITION(0, "acquisitionid"),
  SATELLITES_EXPECTED(1),
  SUN(2),
  GRID_ORIGIN(2),
  GRID_SIZE(3),
  GRID_FIRST_CENTRE(3),
  GRID_SPACING(3),
  GRID_CURVED(0),
  VELOCITY(3),
  ROW_SECONDS(1),
  VIEW_TIME(1);

  private final int count;
  private final String spellings;

  Key(int count) {
    this(count, "(?!)");
  }

  Key(int count, String aliases) {
    this.count = count;
    spellings = name().replace("_", "") + "|" + aliases;
  }

  int count() {
    return count;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Finds a key by a name in any case, with any marks between its words. */
  static Optional<Key> named(String name) {
    String letters = name.replaceAll("[-_.\\s]", "");
    return Arrays.stream(values())
        .filter(key -> letters.matches("(?i)" + key.spellings))
        .findFirst();
  }
}
