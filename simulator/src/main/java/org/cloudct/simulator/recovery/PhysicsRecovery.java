package org.cloudct.simulator.recovery;

import java.util.Arrays;
import java.util.Locale;
import org.cloudct.core.Progress;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.simulator.transfer.ImageGradient;

/**
 * Descends the error of the rendered images, by Adam on the root of extinction inside a hull.
 *
 * @param rate the largest change in one step, in the root of 1/km
 * @param smoothing share of a voxel's step that is that of its neighbours. The images say little of
 *     the inside of thick cloud, so it follows the outside
 */
public record PhysicsRecovery(int iterations, double rate, double smoothing) {
  /** Extinction of the even cloud from which recovery starts without a network, 1/km. */
  public static final float EVEN_START = 3;
  private static final int PHOTONS = 30;
  private static final double MOMENTUM = 0.7;
  private static final double SQUARE_MOMENTUM = 0.95;
  /** No photon scatters in an empty voxel, so it could never fill again. */
  private static final double FAINTEST = 0.03;
  private static final double DENSEST = 300;

  /** Returns the method for a start that knows only the hull. */
  public static PhysicsRecovery fromHull(int iterations) { return new PhysicsRecovery(iterations, Double.parseDouble(System.getProperty("r","0.35")), Double.parseDouble(System.getProperty("s","0.5"))); }

  /** Returns the method for a start that is close already. */
  public static PhysicsRecovery refining(int iterations) { return new PhysicsRecovery(iterations, Double.parseDouble(System.getProperty("r","0.1")), Double.parseDouble(System.getProperty("s","0.5"))); }

  /** Improves a field's values at some voxels, given in ascending order. All others become clear. */
  public Field recover(Observations observations, Field start, int[] voxels, Progress progress) {
    Grid grid = start.grid();
    double[] roots = Arrays.stream(voxels).mapToDouble(voxel -> Math.sqrt(Math.max(FAINTEST, start.values()[voxel]))).toArray();
    double[] first = new double[voxels.length];
    double[] second = new double[voxels.length];
    for (int step = 1; step <= iterations && voxels.length > 0; step++) {
      ImageGradient slope = observations.gradient(field(grid, voxels, roots, 0), PHOTONS, step);
      for (int n = 0; n < voxels.length; n++) {
        double gradient = slope.gradient().values()[voxels[n]] * roots[n];
        first[n] += (1 - MOMENTUM) * (gradient - first[n]);
        second[n] += (1 - SQUARE_MOMENTUM) * (gradient * gradient - second[n]);
      }
      // Voxels that the images hardly feel must not wander with the noise.
      double floor = Double.parseDouble(System.getProperty("f","0.3")) * Arrays.stream(second).average().orElseThrow() + Double.MIN_NORMAL;
      Field moves = Field.zeros(grid);
      double scale = rate * Math.min(1, 2.0 * (iterations + 1 - step) / iterations) * Math.sqrt(1 - Math.pow(SQUARE_MOMENTUM, step)) / (1 - Math.pow(MOMENTUM, step));
      for (int n = 0; n < voxels.length; n++) { moves.values()[voxels[n]] = (float) (-scale * first[n] / Math.sqrt(second[n] + floor)); }
      for (int n = 0; n < voxels.length; n++) {
        double move = (1 - smoothing) * moves.values()[voxels[n]] + smoothing * around(moves, voxels[n]);
        roots[n] = Math.max(Math.sqrt(FAINTEST), Math.min(Math.sqrt(DENSEST), roots[n] + move));
      }
      progress.update(step, iterations, String.format(Locale.ROOT, "image error %.4f", slope.error()));
    }
    return field(grid, voxels, roots, 2 * FAINTEST);
  }

  private static double around(Field field, int voxel) {
    int i = field.grid().i(voxel);
    int j = field.grid().j(voxel);
    int k = field.grid().k(voxel);
    return (field.at(i - 1, j, k) + field.at(i + 1, j, k) + field.at(i, j - 1, k) + field.at(i, j + 1, k) + field.at(i, j, k - 1) + field.at(i, j, k + 1)) / 6;
  }

  private static Field field(Grid grid, int[] voxels, double[] roots, double least) {
    Field field = Field.zeros(grid);
    for (int n = 0; n < voxels.length; n++) { field.values()[voxels[n]] = roots[n] * roots[n] < least ? 0 : (float) (roots[n] * roots[n]); }
    return field;
  }
}
