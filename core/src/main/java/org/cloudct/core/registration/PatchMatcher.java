package org.cloudct.core.registration;

import java.util.List;
import java.util.Optional;
import org.cloudct.core.geometry.Vector3;

/** Finds a small patch of one view in another, to a fraction of a pixel. */
final class PatchMatcher {
  static final int REACH = 3;
  private static final int SIDE = 2 * REACH + 1;
  private static final int RIM = SIDE + 2;

  /** Least variance of a patch's log grey level: a few times the sensor's noise. */
  private static final double LEAST_VARIANCE = 0.003;

  /** Most of that variance that may stay unexplained by the match. */
  private static final double MOST_MISFIT = 0.3;

  /** No match is believed to better than this, in sample steps. */
  private static final double BEST_ACCURACY = 0.05;

  private final List<LevelView> views;
  private final double step;

  /** Matches patches whose samples are {@code step} metres apart. */
  PatchMatcher(List<LevelView> views, double step) {
    this.views = views;
    this.step = step;
  }

  /**
   * Returns how sharply a patch varies in its least varying direction; 0 or NaN if it is useless.
   */
  double distinctness(int view, Vector3 place) {
    Template template = new Template(views.get(view).patch(place, REACH + 1, step));
    return template.variance > LEAST_VARIANCE
        ? (template.xx + template.yy) / 2 - Math.hypot((template.xx - template.yy) / 2, template.xy)
        : 0;
  }

  /**
   * Searches around the expected place, as far as {@code slack} samples from the line that runs
   * {@code sweep} to either side of it.
   */
  Optional<Link> match(
      int from, int to, Vector3 start, Vector3 expected, Vector3 sweep, int slack) {
    Template template = new Template(views.get(from).patch(start, REACH + 1, step));
    if (!(template.variance > LEAST_VARIANCE)) {
      return Optional.empty();
    }
    Vector3 end = search(template, views.get(to), expected, sweep.times(1 / step), slack);
    Vector3 found = end;
    double determinant = template.xx * template.yy - template.xy * template.xy + 1e-9;
    double misfit = 0;
    for (int round = 0; round < 6; round++) {
      float[] patch = views.get(to).patch(end, REACH, step);
      double scale = standardise(patch, template.variance);
      double towardX = 0;
      double towardY = 0;
      misfit = 0;
      for (int n = 0; n < patch.length; n++) {
        double difference = template.values[n] - scale * patch[n];
        towardX += difference * template.slopeX[n];
        towardY += difference * template.slopeY[n];
        misfit += difference * difference / patch.length;
      }
      Vector3 move =
          new Vector3(
                  template.yy * towardX - template.xy * towardY,
                  template.xx * towardY - template.xy * towardX,
                  0)
              .times(0.85 / determinant);
      end = end.plus(move.times(step));
      if (!(move.length() > 0.02)) {
        break;
      }
    }
    if (!(misfit < MOST_MISFIT * template.variance && end.minus(found).length() < 1.5 * step)) {
      return Optional.empty();
    }
    // Least squares gives the covariance; neighbouring samples are not independent, hence the
    // factor.
    double noise = 4 * misfit / determinant;
    double xx = noise * template.yy + BEST_ACCURACY * BEST_ACCURACY;
    double yy = noise * template.xx + BEST_ACCURACY * BEST_ACCURACY;
    double xy = -noise * template.xy;
    double inverse = 1 / ((xx * yy - xy * xy) * step * step);
    return Optional.of(new Link(from, to, start, end, yy * inverse, -xy * inverse, xx * inverse));
  }

  private Vector3 search(
      Template template, LevelView view, Vector3 expected, Vector3 sweep, int slack) {
    int range = slack + (int) Math.ceil(Math.max(Math.abs(sweep.x()), Math.abs(sweep.y())));
    int side = SIDE + 2 * range;
    float[] area = view.patch(expected, REACH + range, step);
    double length = sweep.dot(sweep) + 1e-9;
    Vector3 best = Vector3.ZERO;
    double least = Double.MAX_VALUE;
    for (int y = -range; y <= range; y++) {
      for (int x = -range; x <= range; x++) {
        double along = Math.max(-1, Math.min(1, (x * sweep.x() + y * sweep.y()) / length));
        if (Math.abs(x - along * sweep.x()) > slack + 0.5
            || Math.abs(y - along * sweep.y()) > slack + 0.5) {
          continue;
        }
        float sum = 0;
        float squares = 0;
        for (int row = 0; row < SIDE; row++) {
          for (int col = 0, p = (y + range + row) * side + x + range; col < SIDE; col++) {
            float difference = area[p + col] - template.values[row * SIDE + col] - template.mean;
            sum += difference;
            squares += difference * difference;
          }
        }
        // A change of level counts a little: views differ in brightness, but not by much.
        double cost = squares - 0.8 * sum * sum / (SIDE * SIDE);
        if (cost < least) {
          least = cost;
          best = new Vector3(x, y, 0);
        }
      }
    }
    return expected.plus(best.times(step));
  }

  /** Removes a patch's mean, and returns the factor that gives it the stated variance. */
  private static double standardise(float[] patch, double variance) {
    float mean = mean(patch);
    double squares = 0;
    for (int n = 0; n < patch.length; n++) {
      patch[n] -= mean;
      squares += patch[n] * patch[n];
    }
    return Math.sqrt(variance * patch.length / squares);
  }

  private static float mean(float[] values) {
    float sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /**
   * A patch without its mean, with the slopes that a shift, and not a change of level or contrast,
   * explains.
   */
  private static final class Template {
    final float[] values = new float[SIDE * SIDE];
    final float[] slopeX = new float[SIDE * SIDE];
    final float[] slopeY = new float[SIDE * SIDE];
    final float mean;
    final double variance;
    final double xx;
    final double xy;
    final double yy;

    Template(float[] rimmed) {
      for (int n = 0; n < values.length; n++) {
        int p = (n / SIDE + 1) * RIM + n % SIDE + 1;
        values[n] = rimmed[p];
        slopeX[n] = (rimmed[p + 1] - rimmed[p - 1]) / 2;
        slopeY[n] = (rimmed[p + RIM] - rimmed[p - RIM]) / 2;
      }
      mean = mean(values);
      variance = 1 / Math.pow(standardise(values, 1), 2);
      for (float[] slope : List.of(slopeX, slopeY)) {
        float level = mean(slope);
        float contrast = (float) (dot(slope, values) / (variance * values.length));
        for (int n = 0; n < slope.length; n++) {
          slope[n] -= level + contrast * values[n];
        }
      }
      xx = dot(slopeX, slopeX);
      xy = dot(slopeX, slopeY);
      yy = dot(slopeY, slopeY);
    }

    private static double dot(float[] a, float[] b) {
      float sum = 0;
      for (int n = 0; n < a.length; n++) {
        sum += a[n] * b[n];
      }
      return sum;
    }
  }
}
