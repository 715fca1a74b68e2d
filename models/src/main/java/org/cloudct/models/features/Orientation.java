package org.cloudct.models.features;

import java.util.List;
import org.cloudct.core.geometry.Vector3;

/**
 * The mirror or quarter turn of the grid after which the track runs nearest the first axis and the
 * sun stands over the positive quadrant. The network then needs to learn one case in eight.
 *
 * @param first the first horizontal axis, a signed axis of the grid
 * @param second the other
 * @param track the horizontal direction along which the cameras spread
 */
public record Orientation(Vector3 first, Vector3 second, Vector3 track) {
  /** Finds the orientation from the unit directions toward the cameras and the sun. */
  public static Orientation of(List<Vector3> toCameras, Vector3 sun) {
    Vector3 mean =
        toCameras.stream().reduce(Vector3.ZERO, Vector3::plus).times(1.0 / toCameras.size());
    double difference = 0;
    double product = 0;
    for (Vector3 direction : toCameras) {
      Vector3 d = direction.minus(mean);
      difference += d.x() * d.x() - d.y() * d.y();
      product += 2 * d.x() * d.y();
    }
    Vector3 east = new Vector3(sun.x() < 0 ? -1 : 1, 0, 0);
    Vector3 north = new Vector3(0, sun.y() < 0 ? -1 : 1, 0);
    Vector3 first = difference >= 0 ? east : north;
    double angle = Math.atan2(product, difference) / 2;
    Vector3 track = new Vector3(Math.cos(angle), Math.sin(angle), 0);
    return new Orientation(
        first, difference >= 0 ? north : east, track.times(track.dot(first) < 0 ? -1 : 1));
  }

  public Vector3 apply(Vector3 v) {
    return new Vector3(first.dot(v), second.dot(v), v.z());
  }

  /** Returns how far a direction leans along the track, in degrees. */
  public double lean(Vector3 direction) {
    return Math.toDegrees(Math.atan2(direction.dot(track), direction.z()));
  }
}
