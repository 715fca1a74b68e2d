package org.cloudct.simulator.transfer;

import java.util.Arrays;

/**
 * Differentiates photon paths. A path's probability rises with the extinction where it scattered,
 * and falls with that along its flights; either changes all that the photon goes on to give the
 * cameras.
 */
final class PathScore implements LightField.Observer {
  /**
   * Numbers kept for a flight: its start, its direction, its length and the worth of its collision.
   */
  private static final int STRIDE = 8;

  /** By extinction in 1/m at each node. */
  final float[] gradient;

  private final DiffuseSource.Tally importance;
  private final float[] surfaceImportance;
  private final double kept;
  private final CellWalk walk;
  private double[] flights = new double[64 * STRIDE];
  private int at;

  PathScore(LightField light, DiffuseSource importance, float[] surfaceImportance) {
    this.importance = importance.asTally();
    this.surfaceImportance = surfaceImportance;
    kept = light.truncated.kept();
    walk = new CellWalk(light.medium);
    gradient = new float[light.medium.extinction.length];
  }

  @Override
  public void departs(Photon photon) {
    flights = at == flights.length ? Arrays.copyOf(flights, 2 * at) : flights;
    flights[at] = photon.x;
    flights[at + 1] = photon.y;
    flights[at + 2] = photon.z;
    flights[at + 3] = photon.ux;
    flights[at + 4] = photon.uy;
    flights[at + 5] = photon.uz;
  }

  @Override
  public void collided(Photon photon, double power) {
    flights[at + 6] =
        (photon.x - flights[at]) * photon.ux
            + (photon.y - flights[at + 1]) * photon.uy
            + (photon.z - flights[at + 2]) * photon.uz;
    flights[at + 7] = power * importance.weigh(photon);
    at += STRIDE;
  }

  @Override
  public void escaped(int surfacePoint, double irradiance) {
    double worth = surfacePoint < 0 ? 0 : irradiance * surfaceImportance[surfacePoint];
    if (worth != 0) {
      fly(Double.MAX_VALUE, worth);
    }
    while (at > 0) {
      at -= STRIDE;
      double length = flights[at + 6];
      fly(length, worth + flights[at + 7]);
      // The collision's own light is left out: the lines of sight differentiate that.
      double extinction = walk.extinctionAt(length);
      if (extinction > 0) {
        walk.deposit(gradient, worth / extinction);
      }
      worth += flights[at + 7];
    }
  }

  private void fly(double length, double worth) {
    walk.start(
        flights[at],
        flights[at + 1],
        flights[at + 2],
        flights[at + 3],
        flights[at + 4],
        flights[at + 5]);
    walk.depositAlong(gradient, length, -kept * worth);
  }
}
