package org.cloudct.ingest.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Quaternion;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.settings.internal.PositionUnits;
import org.cloudct.operators.settings.internal.QuaternionOrder;
import org.cloudct.operators.settings.internal.QuaternionSense;

/** How a station's files give positions and attitudes. */
record Conventions(PositionUnits units, QuaternionOrder order, QuaternionSense sense) {
  /**
   * A camera is between these heights, m, and sees the ground at least so far above its horizon.
   */
  private static final double LOWEST = 2000;

  private static final double HIGHEST = 43_000_000;
  private static final double LEAST_ELEVATION = Math.toRadians(10);

  /** A pose as a file gives it. Names and units in the file go before the settings. */
  record Given(
      Vector3 position,
      double[] attitude,
      Optional<PositionUnits> units,
      Optional<QuaternionOrder> order) {}

  /** An Earth-fixed position in metres, and the turn from Earth-fixed axes to the camera's. */
  record Pose(Vector3 position, Quaternion attitude) {
    /**
     * Returns how high the camera stands over the ground that it looks at, radians; negative if it
     * looks at none.
     */
    double elevation() {
      double height = position.length() - GeodeticPoint.below(position).position().length();
      Vector3 forward = attitude.toRotation().z();
      return height > LOWEST && height < HIGHEST
          ? GeodeticPoint.intersect(position, forward)
              .map(ground -> Math.asin(Math.min(1, -forward.dot(ground.unit()))))
              .orElse(-1.0)
          : -1;
    }
  }

  static Conventions of(Settings settings) {
    return new Conventions(
        settings.choice(Setting.POSITION_UNITS, PositionUnits.class),
        settings.choice(Setting.QUATERNION_ORDER, QuaternionOrder.class),
        settings.choice(Setting.QUATERNION_SENSE, QuaternionSense.class));
  }

  /**
   * Returns a pose that looks at the Earth, or refuses it with the conventions under which it
   * would.
   */
  Pose read(Given given) {
    double norm = Math.sqrt(Arrays.stream(given.attitude()).map(part -> part * part).sum());
    BadInputException.require(
        Math.abs(norm - 1) < 0.01, "the attitude is not a unit quaternion: its length is %s", norm);
    Pose pose = apply(given);
    if (pose.elevation() >= LEAST_ELEVATION) {
      return pose;
    }
    List<String> fitting =
        all()
            .filter(
                other ->
                    (given.units().isEmpty() || other.units == units)
                        && (given.order().isEmpty() || other.order == order))
            .filter(other -> other.apply(given).elevation() >= LEAST_ELEVATION)
            .sorted(Comparator.comparingDouble(other -> -other.apply(given).elevation()))
            .map(this::changeTo)
            .toList();
    throw new BadInputException(
        "the camera misses the Earth, or only grazes it; "
            + (fitting.isEmpty()
                ? "no choice of position-units, quaternion-order and quaternion-sense fits."
                    + " Position and attitude must be Earth-fixed, and the camera must look along"
                    + " its z"
                : "it would fit with " + String.join(", or less well with ", fitting)));
  }

  private static Stream<Conventions> all() {
    return Arrays.stream(PositionUnits.values())
        .flatMap(
            units ->
                Arrays.stream(QuaternionOrder.values())
                    .flatMap(
                        order ->
                            Arrays.stream(QuaternionSense.values())
                                .map(sense -> new Conventions(units, order, sense))));
  }

  private String changeTo(Conventions other) {
    return Stream.of(
            change(Setting.POSITION_UNITS, units, other.units),
            change(Setting.QUATERNION_ORDER, order, other.order),
            change(Setting.QUATERNION_SENSE, sense, other.sense))
        .flatMap(Optional::stream)
        .collect(Collectors.joining(" and "));
  }

  private static Optional<String> change(Setting setting, Enum<?> from, Enum<?> to) {
    return from.equals(to)
        ? Optional.empty()
        : Optional.of(setting.key() + " = " + Settings.word(to));
  }

  private Pose apply(Given given) {
    double[] q = given.attitude();
    int scalar = given.order().orElse(order) == QuaternionOrder.SCALAR_FIRST ? 0 : 3;
    int vector = scalar == 0 ? 1 : 0;
    double sign = sense == QuaternionSense.EARTH_TO_CAMERA ? 1 : -1;
    return new Pose(
        given.position().times(given.units().orElse(units) == PositionUnits.KM ? 1000 : 1),
        new Quaternion(q[scalar], sign * q[vector], sign * q[vector + 1], sign * q[vector + 2])
            .unit());
  }
}
