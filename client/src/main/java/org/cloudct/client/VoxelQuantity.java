package org.cloudct.client;

import org.cloudct.client.internal.TileColumns;
import org.cloudct.client.internal.WaterColumns;

/** What an edition says of each voxel. In lower case, these are the variables of a product file. */
public enum VoxelQuantity {
  /** The median of the posterior, 1/km. */
  EXTINCTION,
  EXTINCTION_MAP,
  EXTINCTION_MEAN,
  EXTINCTION_STD,
  EXTINCTION_P05,
  EXTINCTION_P95,
  /** Over the largest possible, 0 to 1. */
  ENTROPY,
  /** 1 where carving kept the voxel. */
  CLOUD_MASK,
  /** In g/m3. */
  LIQUID_WATER,
  LIQUID_WATER_P05,
  LIQUID_WATER_P95,
  /** Of the droplets if there is cloud, um. */
  EFFECTIVE_RADIUS,
  EFFECTIVE_RADIUS_P05,
  EFFECTIVE_RADIUS_P95;

  /** Extinction (1/km) times radius (um), for 1 g/m3 of water. */
  private static final double PER_WATER = 1500;

  /** Returns the value for one of a tile's listed voxels; NaN for water if the tile has none. */
  double of(TileColumns tile, int row) {
    if (compareTo(ENTROPY) <= 0) {
      return tile.statistics()[ordinal()][row];
    }
    if (this == CLOUD_MASK) {
      return 1;
    }
    if (tile.water().isEmpty()) {
      return Double.NaN;
    }
    WaterColumns water = tile.water().get();
    double radius = water.radius()[row];
    double best = EXTINCTION.of(tile, row);
    return switch (this) {
      case LIQUID_WATER -> best * radius / PER_WATER;
      case LIQUID_WATER_P05 ->
          Math.min(best, water.lowFactor()[row] * EXTINCTION_P05.of(tile, row))
              * radius
              / PER_WATER;
      case LIQUID_WATER_P95 ->
          Math.max(best, water.highFactor()[row] * EXTINCTION_P95.of(tile, row))
              * radius
              / PER_WATER;
      case EFFECTIVE_RADIUS_P05 -> radius * Math.exp(-water.spread()[row]);
      case EFFECTIVE_RADIUS_P95 -> radius * Math.exp(water.spread()[row]);
      default -> radius;
    };
  }
}
