package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Pixel;
import org.cloudct.core.geometry.Rotation;
import org.cloudct.core.geometry.Vector3;

/**
 * Satellites in a string along one orbit. Positions are in the local frame of the place they watch.
 */
public record Formation(List<Vector3> positions, Vector3 alongTrack) {
  /** The mission's focal length in pixels: 20 m a pixel from 500 km. */
  public static final double FOCAL_LENGTH = 25_000;

  private static final int SATELLITES = 10;

  private static final double ORBIT_RADIUS = GeodeticPoint.MEAN_RADIUS + 500_000;
  private static final double SEPARATION = 100_000;

  /** That of a circular orbit at that radius, m/s. */
  private static final double SPEED = 7617;

  /** Returns the paper's formation: ten satellites 100 km apart, straight overhead, flying east. */
  public static Formation standard() {
    return of(0, 0, 0);
  }

  /**
   * Returns a formation on any heading, off-centre, with each satellite up to tens of km astray.
   */
  public static Formation random(SplittableRandom random) {
    Formation exact =
        of(
            random.nextDouble(2 * Math.PI),
            random.nextGaussian() * 45_000,
            random.nextGaussian() * 50_000);
    double jitter = random.nextDouble(20_000);
    return new Formation(
        exact.positions.stream()
            .map(
                p ->
                    p.plus(
                        new Vector3(
                                random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                            .times(jitter)))
            .toList(),
        exact.alongTrack);
  }

  /** Returns where one of the satellites is so many seconds later. */
  Vector3 positionAt(int satellite, double seconds) {
    Vector3 centre = Vector3.UP.times(-GeodeticPoint.MEAN_RADIUS);
    Vector3 axis = Vector3.UP.cross(alongTrack);
    return Rotation.about(axis.times(seconds * SPEED / ORBIT_RADIUS))
        .apply(positions.get(satellite).minus(centre))
        .plus(centre);
  }

  private static Formation of(double heading, double ahead, double aside) {
    Rotation turn = Rotation.about(Vector3.UP.times(heading));
    double across = aside / ORBIT_RADIUS;
    return new Formation(
        IntStream.range(0, SATELLITES)
            .mapToObj(
                s -> {
                  double along = ((s - (SATELLITES - 1) / 2.0) * SEPARATION + ahead) / ORBIT_RADIUS;
                  Vector3 outward =
                      new Vector3(
                          Math.sin(along),
                          Math.cos(along) * Math.sin(across),
                          Math.cos(along) * Math.cos(across));
                  return turn.apply(
                      outward
                          .times(ORBIT_RADIUS)
                          .minus(Vector3.UP.times(GeodeticPoint.MEAN_RADIUS)));
                })
            .toList(),
        turn.apply(new Vector3(1, 0, 0)));
  }

  /** Points every camera at a target, with image rows along the track. */
  public List<Camera> cameras(Vector3 target, int width, int height) {
    return positions.stream().map(position -> camera(position, target, width, height)).toList();
  }

  Camera camera(Vector3 position, Vector3 target, int width, int height) {
    return new Camera(
        position,
        Rotation.looking(target.minus(position), alongTrack),
        FOCAL_LENGTH,
        new Pixel((width - 1) / 2.0, (height - 1) / 2.0),
        width,
        height);
  }
}
