package org.cloudct.core.product;

import java.util.Arrays;
import java.util.List;

/**
 * What polarised light shows of a tile's droplets. The arrays have a value for each column.
 *
 * @param sources the ordinal of each one's {@link RadiusSource}; NaN without cloud
 * @param variance effective, near the cloud's top; NaN where the radius is assumed
 * @param spread logarithm of the factor from that to either end of its 90% interval
 * @param cloudbows of the large clouds whose light comes from this tile
 */
public record TileDroplets(
    float[] sources, float[] variance, float[] spread, List<Cloudbow> cloudbows) {
  /** Returns columns without cloud, to be filled in. */
  public static TileDroplets blank(int columns, List<Cloudbow> cloudbows) {
    float[] none = new float[columns];
    Arrays.fill(none, Float.NaN);
    return new TileDroplets(none, none.clone(), none.clone(), cloudbows);
  }

  float[] columns(DropletStatistic statistic) {
    float[] values = new float[sources.length];
    for (int c = 0; c < values.length; c++) {
      values[c] =
          switch (statistic) {
            case VARIANCE -> variance[c];
            case VARIANCE_P05 -> variance[c] * (float) Math.exp(-spread[c]);
            case VARIANCE_P95 -> variance[c] * (float) Math.exp(spread[c]);
            case SOURCE -> sources[c];
          };
    }
    return values;
  }
}
