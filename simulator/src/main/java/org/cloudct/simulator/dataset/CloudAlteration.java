package org.cloudct.simulator.dataset;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Rotation;
import org.cloudct.core.geometry.Vector3;

/** Makes a cloud larger, smoother, rougher, thinner or higher, as other simulators and skies do. */
final class CloudAlteration {
  private static final int LEVELS = 72;
  private static final float FAINTEST = 0.05f;

  private CloudAlteration() {}

  /**
   * Returns a random relative of a patch of extinction, on a square of the given side. A ragged one
   * is finer, thinner and full of holes, as cloud is while it dissolves.
   */
  static Field alter(Field patch, int side, boolean ragged, SplittableRandom random) {
    Grid from = patch.grid();
    Grid grid = Grid.centred(side, side, LEVELS, CloudCutter.VOXEL);
    Rotation turn = Rotation.about(Vector3.UP.times(random.nextDouble(2 * Math.PI)));
    double widen = Seeds.logUniform(random, 0.7, 1.5) * (ragged ? 0.72 : 1);
    double heighten = Seeds.logUniform(random, 0.8, 1.6);
    int oldBase =
        from.k(
            IntStream.range(0, from.size())
                .filter(n -> patch.values()[n] > 0)
                .findFirst()
                .orElse(0));
    double base = random.nextInt(3) > 0 ? random.nextDouble(9, 17) : random.nextDouble(8, 34);
    double lean = random.nextDouble(-0.3, 0.3);
    double thinning = Seeds.logUniform(random, ragged ? 0.15 : 0.3, 1.1);
    double fadePerLevel = random.nextDouble(-0.04, 0.015);
    double roughness = random.nextDouble(0.6) + (ragged ? 0.3 : 0);
    double grain = random.nextDouble(1.2, 3.5);
    // Resampling blurs edges; erosion sharpens them again by a random amount.
    double erosion = random.nextDouble() * random.nextDouble(ragged ? 0.1 : 0.5);
    Field shape = new Field(from, patch.values().clone());
    for (int n = 0; n < from.size(); n++) {
      shape.values()[n] = Math.signum(shape.values()[n]);
    }
    Field noise = Field.zeros(Grid.centred(side + 1, side + 1, LEVELS + 1, CloudCutter.VOXEL));
    for (int n = 0; n < noise.values().length; n++) {
      noise.values()[n] = (float) (1.5 * random.nextGaussian());
    }
    Field result = Field.zeros(grid);
    for (int n = 0; n < grid.size(); n++) {
      double above = grid.k(n) - base;
      if (above < -2) {
        continue;
      }
      Vector3 p =
          turn.apply(
                  new Vector3(
                      grid.i(n) - side / 2.0 + lean * (above - 8), grid.j(n) - side / 2.0, 0))
              .times(1 / widen)
              .plus(new Vector3(from.nx() / 2.0, from.ny() / 2.0, oldBase + above / heighten));
      double filled = shape.interpolate(p.x(), p.y(), p.z());
      if (filled > 0.05 + erosion) {
        double eddy = noise.interpolate(grid.i(n) / grain, grid.j(n) / grain, grid.k(n) / grain);
        double value =
            patch.interpolate(p.x(), p.y(), p.z())
                * thinning
                * Math.exp(fadePerLevel * above + roughness * (eddy - roughness / 2));
        result.values()[n] = value < FAINTEST ? 0 : (float) Math.min(280, value);
      }
    }
    return result;
  }
}
