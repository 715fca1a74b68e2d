package org.cloudct.simulator.dataset;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;

/** Fractal noise that repeats at the sides of a grid. */
final class Eddies {
  private Eddies() {}

  /**
   * Returns noise of mean 0 and variance 1.
   *
   * @param largest voxels across its largest features
   * @param persistence the amplitude of each finer octave over that of the one before
   */
  static Field of(Grid grid, double largest, double persistence, SplittableRandom random) {
    Field sum = Field.zeros(grid);
    double amplitude = 1;
    for (double size = largest; size >= 1; size /= 2, amplitude *= persistence) {
      addOctave(sum, size, amplitude, random);
    }
    float[] values = sum.values();
    double mean = sum.sum() / values.length;
    double deviation =
        Math.sqrt(
            IntStream.range(0, values.length)
                .mapToDouble(n -> Math.pow(values[n] - mean, 2))
                .average()
                .orElseThrow());
    for (int n = 0; n < values.length; n++) {
      values[n] = (float) ((values[n] - mean) / deviation);
    }
    return sum;
  }

  private static void addOctave(Field sum, double size, double amplitude, SplittableRandom random) {
    Grid grid = sum.grid();
    int across = (int) Math.max(2, Math.round(grid.nx() / size));
    Field knots =
        Field.zeros(
            Grid.centred(across + 1, across + 1, (int) (grid.nz() / size) + 3, grid.spacing()));
    Grid lattice = knots.grid();
    for (int n = 0; n < lattice.size(); n++) {
      int first = lattice.index(lattice.i(n) % across, lattice.j(n) % across, lattice.k(n));
      knots.values()[n] = first == n ? (float) random.nextGaussian() : knots.values()[first];
    }
    double[] start = random.doubles(3).toArray();
    for (int n = 0; n < grid.size(); n++) {
      sum.values()[n] +=
          (float)
              (amplitude
                  * knots.interpolate(
                      eased((start[0] + grid.i(n) * across / (double) grid.nx()) % across),
                      eased((start[1] + grid.j(n) * across / (double) grid.ny()) % across),
                      eased(start[2] + grid.k(n) / size)));
    }
  }

  /** Takes the creases out of the interpolation. */
  private static double eased(double place) {
    double share = place - Math.floor(place);
    return place - share + share * share * (3 - 2 * share);
  }
}
