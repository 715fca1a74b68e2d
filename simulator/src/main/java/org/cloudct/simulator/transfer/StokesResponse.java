package org.cloudct.simulator.transfer;

import java.util.function.Supplier;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.simulator.optics.Mueller;

/**
 * How a sensor's I, Q and U respond to the Stokes vector of light on one stretch of a path that is
 * traced backward.
 *
 * @param back the direction in which the stretch is traced, against the light's
 * @param across a unit vector across it. The light's Q is that polarised at right angles to this,
 *     less that along it
 * @param rows four numbers for each of the sensor's parameters. If there is I alone, polarisation
 *     is not followed
 */
record StokesResponse(Vector3 back, Vector3 across, double[] rows) {
  /** Starts at a sensor of intensity alone. */
  static StokesResponse ofIntensity(Vector3 ray) {
    return new StokesResponse(ray, Vector3.ZERO, new double[] {1, 0, 0, 0});
  }

  /** Starts at a sensor that looks along its z, and counts angles from its x toward a given y. */
  static StokesResponse ofSensor(Vector3 ray, Vector3 y) {
    // Seen along the light, the sensor's axes turn the other way.
    return new StokesResponse(
        ray,
        y.minus(ray.times(y.dot(ray))).unit(),
        new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0});
  }

  int parameters() {
    return rows.length / 4;
  }

  /** Goes back over a scattering, to the stretch that is traced in a new direction. */
  StokesResponse before(Vector3 next, Supplier<Mueller> scattering) {
    if (parameters() == 1) {
      return new StokesResponse(next, across, rows);
    }
    Vector3 normal = next.cross(back);
    normal = normal.length() < 1e-9 ? across : normal.unit();
    double cosine = across.dot(normal);
    double sine = back.cross(across).dot(normal);
    double cosineTwice = cosine * cosine - sine * sine;
    double sineTwice = 2 * sine * cosine;
    Mueller matrix = scattering.get();
    double[] earlier = new double[rows.length];
    for (int r = 0; r < rows.length; r += 4) {
      double q = rows[r + 1] * cosineTwice - rows[r + 2] * sineTwice;
      double u = rows[r + 1] * sineTwice + rows[r + 2] * cosineTwice;
      earlier[r] = rows[r] + q * matrix.m12();
      earlier[r + 1] = rows[r] * matrix.m12() + q * matrix.m22();
      earlier[r + 2] = u * matrix.m33() - rows[r + 3] * matrix.m34();
      earlier[r + 3] = u * matrix.m34() + rows[r + 3] * matrix.m33();
    }
    return new StokesResponse(next, normal, earlier);
  }

  /** Adds what the sensor gets of unpolarised light on this stretch. */
  void receive(double intensity, double[] sums) {
    for (int s = 0; s < parameters(); s++) {
      sums[s] += intensity * rows[4 * s];
    }
  }
}
