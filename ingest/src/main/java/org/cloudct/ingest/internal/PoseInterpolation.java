package org.cloudct.ingest.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Vector3;

/**
 * Finds a satellite's pose between the rows of its telemetry. A straight line would not do: over
 * ten seconds, an orbit leaves it by 100 m.
 *
 * @param longestGap between the rows that are used
 */
record PoseInterpolation(Duration longestGap) {
  /** Rows on each side that a polynomial passes through, if there are as many. */
  private static final int REACH = 3;

  /** Over no more than this, a straight line is within about a metre. */
  private static final double STRAIGHT_SECONDS = 1.001;

  private static final int CUBIC = 4;

  /** Rows this near the time are as good as exact. */
  private static final double EXACT_SECONDS = 1e-4;

  /** Returns the pose at a time, from one satellite's rows by their times. */
  Conventions.Given at(Instant time, NavigableMap<Instant, Conventions.Given> rows) {
    List<Instant> before = run(time, rows.headMap(time, true).descendingKeySet());
    List<Instant> after = run(time, rows.tailMap(time, false).keySet());
    List<Instant> near = Stream.concat(before.stream(), after.stream()).toList();
    Optional<Instant> exact =
        near.stream().filter(row -> Math.abs(seconds(time, row)) < EXACT_SECONDS).findFirst();
    if (exact.isPresent()) {
      return Objects.requireNonNull(rows.get(exact.get()));
    }
    if (before.isEmpty() || after.isEmpty() || isGap(before.get(0), after.get(0))) {
      throw new Incomplete(
          "no telemetry on both sides of "
              + time
              + " within telemetry-gap-seconds; the nearest rows are at "
              + Objects.toString(rows.floorKey(time), "no earlier time")
              + " and "
              + Objects.toString(rows.higherKey(time), "no later time"));
    }
    if (near.size() < CUBIC && seconds(before.get(0), after.get(0)) > STRAIGHT_SECONDS) {
      throw new Incomplete(
          "only "
              + near.size()
              + " rows of telemetry around "
              + time
              + "; it needs four, or a row each second");
    }
    return blend(time, near, rows);
  }

  /** Returns the first few times, as far as no gap parts them. */
  private List<Instant> run(Instant from, Set<Instant> times) {
    List<Instant> run = new ArrayList<>();
    for (Instant next : times) {
      Instant last = run.isEmpty() ? from : run.get(run.size() - 1);
      if (run.size() == REACH || isGap(last, next)) {
        break;
      }
      // Two rows for nearly the same moment would make the polynomial swing with their rounding.
      if (run.isEmpty() || Math.abs(seconds(last, next)) > 0.01) {
        run.add(next);
      }
    }
    return run;
  }

  private boolean isGap(Instant a, Instant b) {
    // Rows are never quite on their nominal times.
    return Math.abs(seconds(a, b)) > 1.05e-3 * longestGap.toMillis();
  }

  private static Conventions.Given blend(
      Instant time, List<Instant> near, Map<Instant, Conventions.Given> rows) {
    Conventions.Given first = Objects.requireNonNull(rows.get(near.get(0)));
    Vector3 position = Vector3.ZERO;
    double[] attitude = new double[4];
    for (Instant node : near) {
      // Lagrange's weight: the product over the other nodes of (t - other) / (node - other).
      double weight = 1;
      for (Instant other : near) {
        weight *= other.equals(node) ? 1 : seconds(other, time) / seconds(other, node);
      }
      Conventions.Given row = Objects.requireNonNull(rows.get(node));
      BadInputException.require(
          row.units().equals(first.units()) && row.order().equals(first.order()),
          "the telemetry tables around %s differ in their units or columns",
          time);
      position = position.plus(row.position().times(weight));
      // q and -q are the same attitude.
      double side =
          Math.signum(
              IntStream.range(0, 4)
                  .mapToDouble(n -> row.attitude()[n] * first.attitude()[n])
                  .sum());
      for (int n = 0; n < 4; n++) {
        attitude[n] += weight * side * row.attitude()[n];
      }
    }
    return new Conventions.Given(position, attitude, first.units(), first.order());
  }

  private static double seconds(Instant from, Instant to) {
    Duration span = Duration.between(from, to);
    return span.toSeconds() + span.toNanosPart() / 1e9;
  }
}
