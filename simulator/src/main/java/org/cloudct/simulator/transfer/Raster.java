package org.cloudct.simulator.transfer;

import java.util.function.IntToDoubleFunction;
import org.cloudct.core.geometry.Vector3;

/** A square-ish mesh over a horizontal plane, which wraps round if the medium is periodic. */
final class Raster {
  final int width;
  final int height;
  final double stepX;
  final double stepY;
  private final double west;
  private final double south;
  private final boolean periodic;

  /**
   * Covers the medium, moved by any share of {@code sweep} and widened by {@code margin} metres.
   */
  Raster(Medium medium, double pointsPerCell, Vector3 sweep, double margin) {
    periodic = medium.periodic;
    Vector3 first = medium.nodes.first();
    double spanX = medium.extent().x() + (periodic ? 0 : Math.abs(sweep.x()) + 2 * margin);
    double spanY = medium.extent().y() + (periodic ? 0 : Math.abs(sweep.y()) + 2 * margin);
    west = first.x() + (periodic ? 0 : Math.min(0, sweep.x()) - margin);
    south = first.y() + (periodic ? 0 : Math.min(0, sweep.y()) - margin);
    width = (int) Math.ceil(spanX / medium.nodes.spacing().x() * pointsPerCell);
    height = (int) Math.ceil(spanY / medium.nodes.spacing().y() * pointsPerCell);
    stepX = spanX / width;
    stepY = spanY / height;
  }

  int size() {
    return width * height;
  }

  double col(double x) {
    return (x - west) / stepX;
  }

  double row(double y) {
    return (y - south) / stepY;
  }

  Vector3 point(double col, double row, double z) {
    return new Vector3(west + col * stepX, south + row * stepY, z);
  }

  /** Returns a mesh point's place in an array, or -1 if it is off the mesh. */
  int index(int col, int row) {
    if (col >= 0 && col < width && row >= 0 && row < height) {
      return row * width + col;
    }
    return periodic ? Math.floorMod(row, height) * width + Math.floorMod(col, width) : -1;
  }

  /** Returns the place in an array of the mesh point nearest a place, or -1. */
  int nearest(double x, double y) {
    return index((int) Math.round(col(x)), (int) Math.round(row(y)));
  }

  /** Interpolates values given at the mesh points. */
  double interpolate(double x, double y, IntToDoubleFunction valueAtIndex) {
    double col = col(x);
    double row = row(y);
    int c = (int) Math.floor(col);
    int r = (int) Math.floor(row);
    return CellWalk.lerp(
        CellWalk.lerp(
            valueAtIndex.applyAsDouble(index(c, r)),
            valueAtIndex.applyAsDouble(index(c + 1, r)),
            col - c),
        CellWalk.lerp(
            valueAtIndex.applyAsDouble(index(c, r + 1)),
            valueAtIndex.applyAsDouble(index(c + 1, r + 1)),
            col - c),
        row - r);
  }
}
