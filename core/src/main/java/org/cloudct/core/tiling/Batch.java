package org.cloudct.core.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.cloudct.core.geometry.Grid;

/**
 * A square of tiles that go through the network together, inside a halo that hides the seams.
 *
 * @param whole the grid that it is part of
 * @param column of the south-west tile
 * @param side in tiles
 */
public record Batch(Grid whole, int column, int row, int side) {
  /** Voxels of context on each side. */
  public static final int HALO = 4;

  /** Covers a grid with batches. */
  public static List<Batch> cover(Grid whole, int side) {
    List<Batch> batches = new ArrayList<>();
    for (int row = 0; row < Tile.across(whole.ny()); row += side) {
      for (int column = 0; column < Tile.across(whole.nx()); column += side) {
        batches.add(new Batch(whole, column, row, side));
      }
    }
    return batches;
  }

  public List<Tile> tiles() {
    List<Tile> tiles = new ArrayList<>();
    for (int r = row; r < Math.min(row + side, Tile.across(whole.ny())); r++) {
      for (int c = column; c < Math.min(column + side, Tile.across(whole.nx())); c++) {
        tiles.add(Tile.of(whole, c, r));
      }
    }
    return tiles;
  }

  /** Returns the whole grid's x index of the window's first column. */
  public int west() {
    return Math.max(0, column * Tile.SIDE - HALO);
  }

  /** Returns the whole grid's y index of the window's first column. */
  public int south() {
    return Math.max(0, row * Tile.SIDE - HALO);
  }

  /** Returns the tiles and their halo. */
  public Grid window() {
    return whole.window(
        west(),
        south(),
        Math.min(whole.nx(), (column + side) * Tile.SIDE + HALO) - west(),
        Math.min(whole.ny(), (row + side) * Tile.SIDE + HALO) - south());
  }

  /**
   * Returns the place in a tile's array of a voxel of the window, or -1 if it is not in that tile.
   */
  public IntUnaryOperator into(Tile tile) {
    Grid window = window();
    int shiftI = west() - tile.west();
    int shiftJ = south() - tile.south();
    Grid grid = tile.grid();
    int[] columns = new int[window.nx() * window.ny()];
    Arrays.fill(columns, -1);
    for (int j = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i++) {
        if (window.contains(i - shiftI, j - shiftJ, 0)) {
          columns[window.index(i - shiftI, j - shiftJ, 0)] = grid.index(i, j, 0);
        }
      }
    }
    return voxel -> {
      int column = columns[voxel % columns.length];
      return column < 0 ? -1 : column + voxel / columns.length * grid.nx() * grid.ny();
    };
  }
}
