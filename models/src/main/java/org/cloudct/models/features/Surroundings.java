package org.cloudct.models.features;

import java.util.BitSet;
import java.util.List;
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

  private final Places places;

  /** By (level, block): the cues, once they have been asked for. */
  private final Matrix found;

  private final BitSet isFound = new BitSet();

  Surroundings(Grid grid, Places places, Guess guess) {
    this.grid = grid;
    this.places = places;
    int voxels = places.k().length;
    across = (grid.nx() - 1) / BLOCK + 1;
    down = (grid.ny() - 1) / BLOCK + 1;
    amount = new float[across * down * grid.nz()];
    squares = new float[amount.length];
    cubes = new float[amount.length];
    found = Matrix.zeros(amount.length, CUES);
    BitSet occupied = new BitSet();
    for (int n = 0; n < voxels; n++) {
      int at = places.k()[n] * across * down + block(n);
      occupied.set(block(n));
      float extinction = guess.extinction()[n];
      amount[at] += guess.cloudiness()[n] * guess.cloudiness()[n];
      squares[at] += extinction * extinction;
      cubes[at] += extinction * extinction * extinction;
    }
    int lowest = places.k()[0];
    int highest = places.k()[voxels - 1];
    for (float[] sums : List.of(amount, squares, cubes)) {
      for (int k = lowest; k <= highest; k++) {
        spread(sums, k * across * down);
      }
    }
    base = new float[across * down];
    top = new float[base.length];
    density = new float[base.length];
    occupied.stream().forEach(block -> summarise(block, lowest, highest));
  }

  private int block(int row) {
    return places.j()[row] / BLOCK * across + places.i()[row] / BLOCK;
  }

  private void spread(float[] sums, int first) {
    int size = across * down;
    float[] columns = new float[size];
    for (int shift = -REACH * across; shift <= REACH * across; shift += across) {
      for (int b = Math.max(0, -shift); b < Math.min(size, size - shift); b++) {
        columns[b] += sums[first + b + shift];
      }
    }
    for (int row = 0; row < size; row += across) {
      for (int i = 0; i < across; i++) {
        float sum = 0;
        for (int near = Math.max(0, i - REACH); near <= Math.min(across - 1, i + REACH); near++) {
          sum += columns[row + near];
        }
        sums[first + row + i] = sum;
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
      if (squares[k * base.length + block] > 0) {
        double height = Math.max(0, kilometres(k - base[block])) + 0.06;
        weighted += cubes[k * base.length + block] / (height * height);
        weight += squares[k * base.length + block] * Math.exp(-4.0 / 3 * Math.log(height));
      }
    }
    density[block] = (float) (weighted / weight);
  }

  private double kilometres(double levels) {
    return levels * grid.spacing().z() / 1000;
  }

  /** Writes the cues of one of the hull's rows, from a place on. */
  void write(int row, float[] cues, int at) {
    int level = places.k()[row] * base.length + block(row);
    if (!isFound.get(level)) {
      isFound.set(level);
      find(block(row), places.k()[row]);
    }
    System.arraycopy(found.values(), level * CUES, cues, at, CUES);
  }

  private void find(int block, int k) {
    int level = k * base.length + block;
    double above = kilometres(k - base[block]);
    found.put(
        level * CUES,
        2 * above - 1,
        Math.log(Math.max(0, above) + 0.05) + 1,
        2 * kilometres(top[block] - base[block]) - 1.5,
        1.5 * Math.log((density[block] + 5) / 100),
        Math.log((cubes[level] / (squares[level] + 1e-3) + 2) / 35),
        0.5 * Math.log((amount[level] + 1) / 30));
  }
}
