package org.cloudct.client;

import java.util.Arrays;
import java.util.Optional;
import org.cloudct.client.internal.DropletColumns;
import org.cloudct.client.internal.TileColumns;
import org.cloudct.client.internal.WaterColumns;
import org.cloudct.proto.v1.PlacedGrid;

/**
 * What an edition says of each column. In lower case, these are the variables of a product file.
 */
public enum ColumnQuantity {
  OPTICAL_DEPTH,
  OPTICAL_DEPTH_P05,
  OPTICAL_DEPTH_P95,
  /** In g/m2. */
  LIQUID_WATER_PATH,
  LIQUID_WATER_PATH_P05,
  LIQUID_WATER_PATH_P95,
  /** The z of the ground, m. */
  GROUND_HEIGHT,
  /** Of the droplets near the cloud's top, where a cloudbow was seen. */
  EFFECTIVE_VARIANCE,
  EFFECTIVE_VARIANCE_P05,
  EFFECTIVE_VARIANCE_P95,
  /**
   * In the cloud of polarised frames: 0 if its radius is assumed, 1 if it is borrowed from the
   * cloudbow of clouds nearby, and 2 if it is measured.
   */
  RADIUS_SOURCE,
  /** The light that the answer leaves unexplained in its pictures, over the cloud's. */
  MISFIT;

  /**
   * Returns a tile's values: NaN where unseen air could hold cloud, or if the tile has no water.
   */
  float[] of(TileColumns tile, PlacedGrid grid) {
    int columns = tile.nx() * tile.ny();
    float[] values = new float[columns];
    if (this == GROUND_HEIGHT) {
      return Arrays.copyOf(tile.ground(), columns);
    }
    if (this == MISFIT) {
      Arrays.fill(values, Float.NaN);
      return tile.misfit().length > 0 ? tile.misfit() : values;
    }
    boolean ofDroplets = compareTo(GROUND_HEIGHT) > 0;
    Optional<DropletColumns> droplets = tile.water().flatMap(WaterColumns::droplets);
    if (ofDroplets ? droplets.isEmpty() : tile.water().isEmpty()) {
      Arrays.fill(values, Float.NaN);
      return values;
    }
    if (ofDroplets) {
      return of(droplets.orElseThrow());
    }
    int top = grid.getNz() / 2;
    for (int n = 0; n < tile.voxels().length; n++) {
      double extinction = VoxelQuantity.EXTINCTION.of(tile, n);
      double perMetre =
          compareTo(LIQUID_WATER_PATH) < 0
              ? extinction / 1000
              : VoxelQuantity.LIQUID_WATER.of(tile, n);
      values[tile.voxels()[n] % columns] += (float) (perMetre * grid.getSpacing().getZ());
      top = extinction >= 1 ? Math.max(top, tile.voxels()[n] / columns + 1) : top;
    }
    WaterColumns water = tile.water().orElseThrow();
    for (int c = 0; c < columns; c++) {
      values[c] =
          switch (this) {
            case OPTICAL_DEPTH_P05 -> Math.min(values[c], water.depthLow()[c]);
            case OPTICAL_DEPTH_P95 -> Math.max(values[c], water.depthHigh()[c]);
            case LIQUID_WATER_PATH_P05 -> Math.min(values[c], water.pathLow()[c]);
            case LIQUID_WATER_PATH_P95 -> Math.max(values[c], water.pathHigh()[c]);
            default -> values[c];
          };
    }
    // Air that is well above all of the tile's cloud is taken to be clear, seen or not.
    tile.unseen().get(0, (top + 1) * columns).stream()
        .forEach(n -> values[n % columns] = Float.NaN);
    return values;
  }

  private float[] of(DropletColumns droplets) {
    return switch (this) {
      case RADIUS_SOURCE -> droplets.sources().clone();
      case EFFECTIVE_VARIANCE_P05 -> end(droplets, -1);
      case EFFECTIVE_VARIANCE_P95 -> end(droplets, 1);
      default -> droplets.variance().clone();
    };
  }

  /** Returns the lower (-1) or upper (1) end of the variance's interval. */
  private static float[] end(DropletColumns droplets, int side) {
    float[] values = droplets.variance().clone();
    for (int c = 0; c < values.length; c++) {
      values[c] *= (float) Math.exp(side * droplets.spread()[c]);
    }
    return values;
  }
}
