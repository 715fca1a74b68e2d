package org.cloudct.models.features;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;

/**
 * Who neighbours whom among a hull's voxels, and among cells of two and four voxels a side. Every
 * table holds row numbers counted from 1; 0 is nothing.
 *
 * @param neighbours for each scale, each cell's own row and its six neighbours'
 * @param children for each coarser scale, each cell's eight children
 * @param parents for each finer scale, each cell's place among the eight parts of all coarser cells
 */
public record VoxelGraph(List<long[]> neighbours, List<long[]> children, List<long[]> parents) {
  public static final int SCALES = 3;
  public static final int TAPS = 7;

  /** Builds the tables. The cells' borders move with {@code phase}, of which there are 64. */
  public static VoxelGraph of(Hull hull, Orientation orientation, int phase) {
    Grid grid = hull.grid();
    // Cells sit in a box with a clear rim, so that a neighbour's place is a fixed offset.
    int side = (Math.max(grid.nx(), grid.ny()) + 15) / 4 * 4;
    int levels = (grid.nz() + 15) / 4 * 4;
    Vector3 far = orientation.apply(new Vector3(grid.nx() - 1.0, grid.ny() - 1.0, 0));
    int[] cells = new int[hull.size()];
    for (int n = 0; n < cells.length; n++) {
      int index = hull.voxels()[n];
      Vector3 p = orientation.apply(new Vector3(grid.i(index), grid.j(index), grid.k(index)));
      cells[n] =
          (((int) p.z() + 4 + (phase >> 4)) * side
                      + (int) (p.y() - Math.min(0, far.y()))
                      + 4
                      + ((phase >> 2) & 3))
                  * side
              + (int) (p.x() - Math.min(0, far.x()))
              + 4
              + (phase & 3);
    }
    VoxelGraph graph = new VoxelGraph(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int scale = 0; scale < SCALES; scale++) {
      graph.link(cells, side >> scale, levels >> scale);
      cells = scale < SCALES - 1 ? graph.coarsen(cells, side >> scale, levels >> scale) : cells;
    }
    return graph;
  }

  private void link(int[] cells, int side, int levels) {
    int[] rows = new int[side * side * levels];
    for (int n = 0; n < cells.length; n++) {
      rows[cells[n]] = n + 1;
    }
    int[] offsets = {0, -1, 1, -side, side, -side * side, side * side};
    long[] table = new long[cells.length * TAPS];
    Arrays.setAll(table, n -> rows[cells[n / TAPS] + offsets[n % TAPS]]);
    neighbours.add(table);
  }

  private int[] coarsen(int[] cells, int side, int levels) {
    int half = side / 2;
    int[] rows = new int[half * half * levels / 2];
    int[] coarse = new int[cells.length];
    long[] parent = new long[cells.length];
    int count = 0;
    for (int n = 0; n < cells.length; n++) {
      int i = cells[n] % side;
      int j = cells[n] / side % side;
      int k = cells[n] / (side * side);
      int place = (k / 2 * half + j / 2) * half + i / 2;
      if (rows[place] == 0) {
        coarse[count++] = place;
        rows[place] = count;
      }
      parent[n] = (rows[place] - 1) * 8L + k % 2 * 4L + j % 2 * 2L + i % 2 + 1;
    }
    long[] child = new long[count * 8];
    for (int n = 0; n < cells.length; n++) {
      child[(int) parent[n] - 1] = n + 1L;
    }
    parents.add(parent);
    children.add(child);
    return Arrays.copyOf(coarse, count);
  }
}
