package org.cloudct.core.scene;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.core.Robust;

/**
 * How images differ from reference images, as shares of the reference's mean.
 *
 * @param bias of the mean
 * @param rms of the pixels' differences
 */
public record ImageDifference(double bias, double rms) {
  private static final double CLOUDY = 1.5;

  /** Compares the pixels that are over 1.5 times as bright as their reference image's median. */
  public static ImageDifference overCloud(List<Image> images, List<Image> references) {
    DoubleSummaryStatistics level = new DoubleSummaryStatistics();
    double sum = 0;
    double squares = 0;
    for (int v = 0; v < images.size(); v++) {
      float[] reference = references.get(v).radiance();
      double threshold =
          CLOUDY
              * Robust.median(IntStream.range(0, reference.length).mapToDouble(p -> reference[p]));
      for (int p = 0; p < reference.length; p++) {
        if (reference[p] > threshold) {
          double difference = images.get(v).radiance()[p] - reference[p];
          level.accept(reference[p]);
          sum += difference;
          squares += difference * difference;
        }
      }
    }
    return new ImageDifference(
        sum / level.getSum(), Math.sqrt(squares / level.getCount()) / level.getAverage());
  }
}
