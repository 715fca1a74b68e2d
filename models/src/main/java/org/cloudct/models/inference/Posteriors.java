package org.cloudct.models.inference;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.cloudct.core.product.Statistic;
import org.cloudct.models.network.Bins;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.WaterScores;

/**
 * The probability of every bin in some voxels.
 *
 * @param voxels their places in the grid, ascending
 * @param probabilities (voxel, bin)
 * @param entropies in nats
 * @param water present if the network gives it
 */
public record Posteriors(
    Bins bins,
    int[] voxels,
    float[] probabilities,
    float[] entropies,
    Optional<WaterScores> water) {
  /** Makes posteriors of extinction alone. */
  public Posteriors(Bins bins, int[] voxels, float[] probabilities, float[] entropies) {
    this(bins, voxels, probabilities, entropies, Optional.empty());
  }

  /** Applies the softmax to a pass's last scores. */
  public static Posteriors of(Network.Pass pass, Bins bins) {
    return pass.posterior()
        .map(
            scores -> {
              NDArray logs = scores.logits().logSoftmax(1);
              NDArray probabilities = logs.exp();
              return new Posteriors(
                  bins,
                  scores.voxels(),
                  probabilities.toFloatArray(),
                  logs.mul(probabilities).sum(new int[] {1}).neg().toFloatArray(),
                  pass.water().map(water -> new WaterScores(water.toFloatArray())));
            })
        .orElseGet(() -> none(bins));
  }

  public static Posteriors none(Bins bins) {
    return new Posteriors(bins, new int[0], new float[0], new float[0]);
  }

  /** Returns these with each row's extinction times a factor. Its chance of clear air stays. */
  Posteriors scaled(IntToDoubleFunction factor) {
    int count = bins.count();
    float[] moved = new float[probabilities.length];
    float[] newEntropies = new float[entropies.length];
    double[] upTo = new double[count];
    for (int row = 0, first = 0; row < voxels.length; row++, first += count) {
      for (int q = 0; q < count; q++) {
        upTo[q] = (q > 0 ? upTo[q - 1] : 0) + probabilities[first + q];
      }
      double scale = factor.applyAsDouble(row);
      double below = 0;
      for (int q = 0; q < count; q++) {
        double edge = q == 0 ? 0 : q == count - 1 ? q : Math.max(0, (q + 0.5) / scale - 0.5);
        int whole = Math.min((int) edge, count - 2);
        double reached = upTo[whole] + Math.min(1, edge - whole) * probabilities[first + whole + 1];
        float p = (float) Math.max(0, reached - below);
        moved[first + q] = p;
        newEntropies[row] -= p > 1e-7f ? (float) (p * Math.log(p)) : 0;
        below = reached;
      }
    }
    return new Posteriors(bins, voxels, moved, newEntropies, water);
  }

  /** Copies one voxel's probabilities. */
  public float[] row(int row) {
    return Arrays.copyOfRange(probabilities, row * bins.count(), (row + 1) * bins.count());
  }

  /** Returns a voxel's statistics, in the order of {@link Statistic}. */
  public float[] statistics(int row) {
    int first = row * bins.count();
    int mode = 0;
    double mean = 0;
    double square = 0;
    for (int q = 0; q < bins.count(); q++) {
      double p = probabilities[first + q];
      mode = p > probabilities[first + mode] ? q : mode;
      mean += p * q;
      square += p * q * q;
    }
    double width = bins.width();
    return new float[] {
      quantile(row, 0.5),
      (float) (mode * width),
      (float) (mean * width),
      (float) (Math.sqrt(Math.max(0, square - mean * mean)) * width),
      quantile(row, 0.05),
      quantile(row, 0.95),
      (float) Math.max(0, entropies[row] / Math.log(bins.count()))
    };
  }

  /**
   * Returns a quantile, 1/km. Bin 0 is exactly clear air; the others are spread evenly over their
   * width.
   */
  public float quantile(int row, double level) {
    double below = 0;
    for (int q = 0, first = row * bins.count(); q < bins.count(); q++) {
      double p = probabilities[first + q];
      if (below + p >= level) {
        return q == 0 ? 0 : (float) ((q - 0.5 + (level - below) / p) * bins.width());
      }
      below += p;
    }
    return (float) bins.largest();
  }
}
