package org.cloudct.models.features;

import java.util.List;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Grid;

/**
 * What a guess says of the cloud within about 500 m of each column. Droplet size follows from the
 * height above the base, and droplet number from how dense the least diluted cloud is at that
 * height.
 */
final class Surroundings {
  static final int CUES = 6;

  /** Columns along a side of a block, and blocks to each side that count as near. */
  private static final int BLOCK = 4;

  private static final int REACH = 2;

  private final Grid grid;
  private final int across;
  private final int down;

  /**
   * By (level, block): sums over the near voxels of cloudiness, and of extinction to two powers.
   */
  private final float[] amount;

  private final float[] squares;
  private final float[] cubes;

  /**
   * By block: the levels of the base and the top, and the extinction 1 km up an adiabat like the
   * cloud's.
   */
  private final float[] base;

  private final float[] top;
  private final float[] density;

  Surroundings(Hull hull, Guess guess) {
    grid = hull.grid();
    across = (grid.nx() - 1) / BLOCK + 1;
    down = (grid.ny() - 1) / BLOCK + 1;
    amount = new float[across * down * grid.nz()];
    squares = new float[amount.length];
    cubes = new float[amount.length];
    for (int n = 0; n < hull.size(); n++) {
      int at = grid.k(hull.voxels()[n]) * across * down + block(hull.voxels()[n]);
      float extinction = guess.extinction()[n];
      amount[at] += guess.cloudiness()[n] * guess.cloudiness()[n];
      squares[at] += extinction * extinction;
      cubes[at] += extinction * extinction * extinction;
    }
    int lowest = grid.k(hull.voxels()[0]);
    int highest = grid.k(hull.voxels()[hull.size() - 1]);
    for (float[] sums : List.of(amount, squares, cubes)) {
      for (int k = lowest; k <= highest; k++) {
        spread(sums, k * across * down);
      }
    }
    base = new float[across * down];
    top = new float[base.length];
    density = new float[base.length];
    for (int b = 0; b < base.length; b++) {
      summarise(b, lowest, highest);
    }
  }

  private int block(int voxel) {
    return grid.j(voxel) / BLOCK * across + grid.i(voxel) / BLOCK;
  }

  private void spread(float[] sums, int first) {
    float[] rows = new float[across * down];
    for (int b = 0; b < rows.length; b++) {
      for (int i = Math.max(-(b % across), -REACH);
          i <= Math.min(across - 1 - b % across, REACH);
          i++) {
        rows[b] += sums[first + b + i];
      }
    }
    for (int b = 0; b < rows.length; b++) {
      sums[first + b] = 0;
      for (int j = Math.max(-(b / across), -REACH);
          j <= Math.min(down - 1 - b / across, REACH);
          j++) {
        sums[first + b] += rows[b + j * across];
      }
    }
  }

  private void summarise(int block, int lowest, int highest) {
    float total = 1e-6f;
    for (int k = lowest; k <= highest; k++) {
      total += amount[k * base.length + block];
    }
    float sum = 0;
    base[block] = lowest - 0.5f;
    top[block] = base[block];
    for (int k = lowest; k <= highest; k++) {
      float level = amount[k * base.length + block] + 1e-9f;
      base[block] += Math.max(0, Math.min(1, (0.02f * total - sum) / level));
      top[block] += Math.max(0, Math.min(1, (0.98f * total - sum) / level));
      sum += level;
    }
    // Along an adiabat, extinction goes as the height above the base to the power 2/3.
    double weighted = 0;
    double weight = 1e-3;
    for (int k = lowest; k <= highest; k++) {
      double scale = Math.cbrt(Math.pow(Math.max(0, kilometres(k - base[block])) + 0.06, 2));
      weighted += cubes[k * base.length + block] / (scale * scale * scale);
      weight += squares[k * base.length + block] / (scale * scale);
    }
    density[block] = (float) (weighted / weight);
  }

  private double kilometres(double levels) {
    return levels * grid.spacing().z() / 1000;
  }

  /** Writes a voxel's cues from a place on. */
  void write(int voxel, Matrix cues, int at) {
    int block = block(voxel);
    int level = grid.k(voxel) * base.length + block;
    double above = kilometres(grid.k(voxel) - base[block]);
    cues.put(
        at,
        2 * above - 1,
        Math.log(Math.max(0, above) + 0.05) + 1,
        2 * kilometres(top[block] - base[block]) - 1.5,
        1.5 * Math.log((density[block] + 5) / 100),
        Math.log((cubes[level] / (squares[level] + 1e-3) + 2) / 35),
        0.5 * Math.log((amount[level] + 1) / 30));
  }
}
