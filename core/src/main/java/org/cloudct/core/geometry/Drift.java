package org.cloudct.core.geometry;

/**
 * How clouds move. Their velocity changes evenly with height, so they may lean and grow as well.
 *
 * @param velocity at {@code height}, m/s
 * @param shear its change for each metre up, 1/s. The third part stretches the clouds upward
 */
public record Drift(Vector3 velocity, Vector3 shear, double height) {
  public static final Drift NONE = steady(Vector3.ZERO);

  /** Returns one velocity at all heights. */
  public static Drift steady(Vector3 velocity) {
    return new Drift(velocity, Vector3.ZERO, 0);
  }

  /** Returns the same motion, by its velocity at another height. */
  public Drift statedAt(double z) {
    return new Drift(at(z), shear, z);
  }

  public Vector3 at(double z) {
    return velocity.plus(shear.times(z - height));
  }

  /** Returns where a piece of cloud is so many seconds after the moment that the product shows. */
  public Vector3 carry(Vector3 point, double seconds) {
    return point.plus(at(point.z()).times(seconds));
  }
}
