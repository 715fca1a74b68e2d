package org.cloudct.simulator.transfer;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.simulator.optics.DropletClasses;

/**
 * A cloud prepared for tracing. Nodes are voxel centres; a cell is the box between eight of them.
 * Empty margins are cut away.
 */
public final class Medium {
  final Grid nodes;
  final boolean periodic;

  /** Extinction at the nodes, 1/m. */
  final float[] extinction;

  /** The largest extinction in each cell, stored at its lowest node. */
  final float[] majorant;

  /** Each cell's class of droplet size; 0 unless the medium is sized. */
  final byte[] sizes;

  final boolean sized;

  /** Offsets from a cell's lowest node to its eight corners, x fastest. */
  final int[] corners = new int[8];

  private Medium(Field field, Optional<Field> radius, int[] low, int[] high, boolean periodic) {
    Grid grid = field.grid();
    this.periodic = periodic;
    nodes =
        new Grid(
            high[0] - low[0] + 1,
            high[1] - low[1] + 1,
            high[2] - low[2] + 1,
            grid.point(low[0], low[1], low[2]),
            grid.spacing());
    extinction = new float[nodes.size()];
    majorant = new float[nodes.size()];
    Arrays.setAll(corners, c -> nodes.index(c & 1, (c >> 1) & 1, c >> 2));
    for (int n = 0; n < extinction.length; n++) {
      extinction[n] =
          field.at(
                  (low[0] + nodes.i(n)) % grid.nx(),
                  (low[1] + nodes.j(n)) % grid.ny(),
                  low[2] + nodes.k(n))
              / 1000;
    }
    for (int n = 0; n < extinction.length; n++) {
      if (nodes.contains(nodes.i(n) + 1, nodes.j(n) + 1, nodes.k(n) + 1)) {
        for (int corner : corners) {
          majorant[n] = Math.max(majorant[n], extinction[n + corner]);
        }
      }
    }
    sizes = new byte[nodes.size()];
    sized = radius.isPresent();
    radius.ifPresent(known -> classify(known, low));
  }

  /** A cell's droplets are the mean of its corners', weighted by extinction. */
  private void classify(Field radius, int[] low) {
    for (int n = 0; n < sizes.length; n++) {
      if (majorant[n] > 0) {
        double sum = 0;
        double weight = 0;
        for (int corner : corners) {
          int node = n + corner;
          sum +=
              extinction[node]
                  * radius.at(
                      (low[0] + nodes.i(node)) % radius.grid().nx(),
                      (low[1] + nodes.j(node)) % radius.grid().ny(),
                      low[2] + nodes.k(node));
          weight += extinction[node];
        }
        sizes[n] = (byte) DropletClasses.of(sum / weight);
      }
    }
  }

  /** Returns a cloud with clear air all around it. The field is extinction in 1/km. */
  public static Medium open(Field field) {
    return open(field, Optional.empty());
  }

  /** Does the same for droplets whose effective radius, um, may be known. */
  public static Medium open(Field field, Optional<Field> radius) {
    return of(field, radius, false);
  }

  /** Returns a cloud that repeats sideways without end, or has clear air all around it. */
  public static Medium of(Field field, Optional<Field> radius, Sides sides) {
    return of(field, radius, sides == Sides.PERIODIC);
  }

  /** What lies beside a field. */
  public enum Sides {
    OPEN,
    PERIODIC
  }

  /** Returns a cloud field that repeats sideways without end. */
  public static Medium periodic(Field field) {
    return of(field, Optional.empty(), true);
  }

  private static Medium of(Field field, Optional<Field> radius, boolean periodic) {
    Grid grid = field.grid();
    int[] size = {grid.nx(), grid.ny(), grid.nz()};
    int[] low = size.clone();
    int[] high = {1, 1, 1};
    for (int n = 0; n < grid.size(); n++) {
      if (field.values()[n] > 0) {
        int[] at = {grid.i(n), grid.j(n), grid.k(n)};
        for (int d = 0; d < 3; d++) {
          low[d] = Math.min(low[d], Math.max(0, at[d] - 1));
          high[d] = Math.max(high[d], Math.min(size[d] - 1, at[d] + 1));
        }
      }
    }
    for (int d = 0; d < 3; d++) {
      boolean wraps = periodic && d < 2;
      low[d] = wraps ? 0 : Math.min(low[d], high[d] - 1);
      high[d] = wraps ? size[d] : high[d];
    }
    return new Medium(field, radius, low, high, periodic);
  }

  /** Returns the corner of the box opposite to the first node. */
  Vector3 last() {
    return nodes.point(nodes.nx() - 1.0, nodes.ny() - 1.0, nodes.nz() - 1.0);
  }

  /** Returns the edges of the box, m. */
  Vector3 extent() {
    return last().minus(nodes.first());
  }

  /**
   * Turns derivatives by the nodes' extinction in 1/m into a field of those by 1/km, on the grid
   * that this was cut from.
   */
  Field perKilometre(float[] derivatives, Grid grid) {
    Vector3 offset = nodes.first().minus(grid.first());
    int first =
        grid.index(
            (int) Math.round(offset.x() / grid.spacing().x()),
            (int) Math.round(offset.y() / grid.spacing().y()),
            (int) Math.round(offset.z() / grid.spacing().z()));
    Field field = Field.zeros(grid);
    for (int n = 0; n < derivatives.length; n++) {
      field.values()[first + grid.index(nodes.i(n), nodes.j(n), nodes.k(n))] =
          derivatives[n] / 1000;
    }
    return field;
  }

  /** Returns how many nodes hold cloud. */
  int cloudyNodes() {
    return (int) IntStream.range(0, extinction.length).filter(n -> extinction[n] > 0).count();
  }
}
