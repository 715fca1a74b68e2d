package org.cloudct.core.registration;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Drift;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.surface.Terrain;

/**
 * What {@link DriftFinder} finds, as one velocity.
 *
 * @param velocity m/s
 * @param positionSigma of the clouds, from the error of that velocity, m
 */
public record FlightDrift(Vector3 velocity, Vector3 positionSigma, Set<QualityFlag> flags) {
  /** Returns no drift, with the error of not knowing it. */
  public static FlightDrift unknown(List<Exposure> exposures) {
    Grid anywhere = Grid.centred(1, 1, 1, new Vector3(1, 1, 1));
    return of(
        new DriftFinder(new SunPosition(0, 0), anywhere, Wind.UNKNOWN, OptionalDouble.empty())
            .expected(exposures));
  }

  public static FlightDrift estimate(
      List<Exposure> exposures, SunPosition sun, Grid grid, OptionalDouble cloudHeight) {
    return of(new DriftFinder(sun, grid, Wind.UNKNOWN, cloudHeight).find(exposures, Terrain.FLAT));
  }

  private static FlightDrift of(DriftFinder.Finding found) {
    Vector3 velocity = found.drift().velocity();
    return new FlightDrift(
        new Vector3(velocity.x(), velocity.y(), 0), found.positionSigma(), found.flags());
  }

  /** Returns a registration with this drift, and with its error as well. */
  public Registration addedTo(Registration registration) {
    return registration.with(Drift.steady(velocity), positionSigma, 0);
  }
}
