package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Image;
import org.cloudct.simulator.surface.Pattern2d;

/**
 * A thin layer above the grid, painted onto images by a two-stream formula. It casts an even shade,
 * so it is a rough stand-in for cirrus and altocumulus.
 *
 * @param height m
 * @param depth the optical depth at a place east and north, m
 * @param meanDepth its mean
 * @param asymmetry of its scattering
 */
public record HighLayer(
    double height, DoubleBinaryOperator depth, double meanDepth, double asymmetry) {
  private static final double BROKEN_SHARE = 0.35;

  /** Draws streaks of cirrus or broken altocumulus. */
  public static HighLayer random(SplittableRandom random) {
    return random.nextDouble() < BROKEN_SHARE
        ? altocumulus(random)
        : cirrus(Seeds.logUniform(random, 0.05, 1.5), random);
  }

  /** Draws cirrus of a mean optical depth. */
  public static HighLayer cirrus(double mean, SplittableRandom random) {
    Pattern2d streaks =
        Pattern2d.of(
            Pattern2d.noise(16 << random.nextInt(2), random.nextDouble(0.5, 0.85), random),
            random.nextDouble(18, 40),
            random);
    double stretch = random.nextDouble(1, 6);
    double contrast = random.nextDouble(0.2, 0.9);
    Vector3 along = new SunPosition(90, random.nextDouble(360)).direction();
    return new HighLayer(
        random.nextDouble(6000, 12_000),
        (x, y) ->
            mean
                * Math.exp(
                    contrast
                        * (streaks.at(
                                (x * along.x() + y * along.y()) / stretch,
                                y * along.x() - x * along.y())
                            - contrast / 2)),
        mean,
        0.75);
  }

  private static HighLayer altocumulus(SplittableRandom random) {
    Pattern2d cells =
        Pattern2d.of(
            Pattern2d.noise(8 << random.nextInt(3), random.nextDouble(0.55, 0.9), random),
            random.nextDouble(20, 45),
            random);
    double edge = random.nextDouble(0.3, 1.6);
    double scale = Seeds.logUniform(random, 1.5, 10);
    DoubleBinaryOperator depth = (x, y) -> scale * Math.sqrt(Math.max(0, cells.at(x, y) - edge));
    double mean =
        IntStream.range(0, 2500)
            .mapToDouble(n -> depth.applyAsDouble(n % 50 * 170.0, Math.floorDiv(n, 50) * 170.0))
            .average()
            .orElseThrow();
    return new HighLayer(random.nextDouble(4000, 7000), depth, mean, 0.85);
  }

  /** Returns an image with this layer over it. */
  public Image over(Image image, SunPosition sun) {
    Camera camera = image.camera();
    double sunward = sun.direction().z();
    double viewward =
        camera.directionFrom(camera.pointAt(camera.width() / 2.0, camera.height() / 2.0, 0)).z();
    double shade = 1 - reflected(meanDepth, sunward);
    float[] radiance = image.radiance().clone();
    List<float[]> polarised = image.polarised().stream().map(float[]::clone).toList();
    for (int p = 0; p < radiance.length; p++) {
      Vector3 place = camera.pointAt(p % camera.width(), Math.floorDiv(p, camera.width()), height);
      double own = depth.applyAsDouble(place.x(), place.y());
      // Light that is diffracted keeps the picture below. The rest is spread out.
      double through = shade * Math.exp(-(1 - asymmetry * asymmetry) * own / viewward);
      radiance[p] =
          (float) (through * radiance[p] + reflected(own, sunward * viewward) * sunward / Math.PI);
      for (float[] channel : polarised) {
        channel[p] *= (float) through;
      }
    }
    return new Image(camera, radiance, polarised);
  }

  private double reflected(double opticalDepth, double cosine) {
    double scaled = (1 - asymmetry) * opticalDepth / (2 * cosine);
    return scaled / (1 + scaled);
  }
}
