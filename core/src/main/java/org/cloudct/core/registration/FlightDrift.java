package org.cloudct.core.registration;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Scan;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.product.QualityFlag;

/**
 * The wind that carries clouds between the views of a flight, and how well that places them. Across
 * the track the clouds themselves show it. Along the track it looks exactly like height, so it
 * takes their shadows, or a height that is known from elsewhere.
 *
 * @param velocity m/s
 * @param positionSigma of the clouds, from the error of that velocity, m
 */
public record FlightDrift(Vector3 velocity, Vector3 positionSigma, Set<QualityFlag> flags) {
  /**
   * Standard deviations, m/s: of a wind of which nothing is known, and of one that was measured.
   */
  private static final double ANY_WIND = 8;

  private static final double FROM_SHADOWS = 0.2;
  private static final double FROM_CLOUDS = 0.7;

  /**
   * Shadows that differ from the clouds by more than this across the track, m/s, are something
   * else.
   */
  private static final double MOST_DISAGREEMENT = 2;

  private static final double USUAL_HEIGHT = 1200;

  /** Returns no drift, with the error of not knowing it. */
  public static FlightDrift unknown(List<Exposure> exposures) {
    return isInstant(exposures)
        ? new FlightDrift(Vector3.ZERO, Vector3.ZERO, Set.of())
        : new FlightDrift(
            Vector3.ZERO,
            sigma(exposures, ANY_WIND, ANY_WIND),
            Set.of(QualityFlag.DRIFT_CONFOUNDED));
  }

  /** Views that all claim one moment have had their drift removed. */
  private static boolean isInstant(List<Exposure> exposures) {
    DoubleSummaryStatistics times =
        exposures.stream()
            .flatMap(e -> e.camera().scan().stream())
            .mapToDouble(Scan::time)
            .summaryStatistics();
    return times.getMax() - times.getMin() < 1;
  }

  public static FlightDrift estimate(
      List<Exposure> exposures, SunPosition sun, Grid grid, OptionalDouble cloudHeight) {
    if (isInstant(exposures)) {
      return unknown(exposures);
    }
    Vector3 across = scan(exposures).velocity().cross(Vector3.UP).unit();
    Optional<Vector3> clouds =
        CloudMotion.onPlane(exposures, sun, grid, cloudHeight.orElse(USUAL_HEIGHT));
    Optional<Vector3> shadows =
        CloudDrift.estimate(exposures, sun)
            .filter(
                found ->
                    clouds.isEmpty()
                        || Math.abs(found.minus(clouds.get()).dot(across)) < MOST_DISAGREEMENT);
    if (shadows.isPresent()) {
      return new FlightDrift(shadows.get(), sigma(exposures, FROM_SHADOWS, FROM_SHADOWS), Set.of());
    }
    if (clouds.isEmpty()) {
      return new FlightDrift(
          Vector3.ZERO,
          unknown(exposures).positionSigma,
          Set.of(QualityFlag.UNREGISTERED, QualityFlag.DRIFT_CONFOUNDED));
    }
    return cloudHeight.isPresent()
        ? new FlightDrift(clouds.get(), sigma(exposures, FROM_CLOUDS, FROM_CLOUDS), Set.of())
        : new FlightDrift(
            across.times(across.dot(clouds.get())),
            sigma(exposures, ANY_WIND, FROM_CLOUDS),
            Set.of(QualityFlag.DRIFT_CONFOUNDED));
  }

  private static Scan scan(List<Exposure> exposures) {
    return exposures.stream().flatMap(e -> e.camera().scan().stream()).findFirst().orElseThrow();
  }

  /**
   * A wind along the track, as a share of the aircraft's speed, is that share of its altitude in
   * height.
   */
  private static Vector3 sigma(List<Exposure> exposures, double along, double across) {
    double seconds =
        Math.sqrt(
            exposures.stream()
                .flatMap(e -> e.camera().scan().stream())
                .mapToDouble(scan -> scan.time() * scan.time())
                .average()
                .orElseThrow());
    Vector3 flight = scan(exposures).velocity();
    Vector3 sideways = flight.cross(Vector3.UP).unit().times(across * seconds);
    return new Vector3(
        Math.abs(sideways.x()),
        Math.abs(sideways.y()),
        along / flight.length() * exposures.get(0).camera().position().z());
  }

  /** Returns a registration with this drift, and with its error as well. */
  public Registration addedTo(Registration registration) {
    Vector3 own = registration.positionSigma();
    return new Registration(
        registration.corrections(),
        new Vector3(
            Math.hypot(own.x(), positionSigma.x()),
            Math.hypot(own.y(), positionSigma.y()),
            Math.hypot(own.z(), positionSigma.z())),
        velocity);
  }
}
