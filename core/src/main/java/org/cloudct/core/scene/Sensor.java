package org.cloudct.core.scene;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The CMV4000 sensor: shot noise, read noise and 10-bit quantisation. */
public final class Sensor {
  private static final double FULL_WELL_ELECTRONS = 13_500;
  private static final double ELECTRONS_PER_LEVEL = 13;
  private static final double READ_NOISE_ELECTRONS = 13;

  /** Above this mean, a Poisson count is as good as normal once read noise is added. */
  private static final double NORMAL_ELECTRONS = 100;

  private Sensor() {}

  /** Exposes all images alike, so that the brightest pixel fills 90% of its well. */
  public static List<View> expose(List<Image> images, SplittableRandom random) {
    float brightest = 1e-6f;
    for (Image image : images) {
      for (float value : image.radiance()) {
        brightest = value > brightest ? value : brightest;
      }
    }
    double gain = brightest * ELECTRONS_PER_LEVEL / (0.9 * FULL_WELL_ELECTRONS);
    return IntStream.range(0, images.size())
        .mapToObj(v -> expose(v, images.get(v), gain, random))
        .toList();
  }

  /** Exposes one image at a given gain, in 1/sr per grey level. */
  public static View expose(int satellite, Image image, double gain, SplittableRandom random) {
    short[] counts = new short[image.radiance().length];
    for (int p = 0; p < counts.length; p++) {
      double mean = image.radiance()[p] / gain * ELECTRONS_PER_LEVEL;
      double electrons =
          mean > NORMAL_ELECTRONS
              ? mean
                  + Math.sqrt(mean + READ_NOISE_ELECTRONS * READ_NOISE_ELECTRONS)
                      * random.nextGaussian()
              : poisson(mean, random) + READ_NOISE_ELECTRONS * random.nextGaussian();
      counts[p] =
          (short)
              Math.max(0, Math.min(View.SATURATED, (int) (electrons / ELECTRONS_PER_LEVEL + 0.5)));
    }
    return new View(satellite, image.camera(), counts, gain);
  }

  /** Returns the standard deviation of a pixel at a grey level, in grey levels. */
  public static double noise(double level) {
    return Math.sqrt(level * ELECTRONS_PER_LEVEL + READ_NOISE_ELECTRONS * READ_NOISE_ELECTRONS)
        / ELECTRONS_PER_LEVEL;
  }

  private static int poisson(double mean, SplittableRandom random) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
