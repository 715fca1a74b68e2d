package org.cloudct.core.forecast;

import java.util.List;
import org.cloudct.core.geometry.Vector3;

/**
 * One cloud. Lengths are in metres.
 *
 * @param centre of its volume
 * @param area of its outline from above, km2
 * @param volume km3
 * @param opticalDepth mean over that outline
 * @param core its levels that have a core, upward; none if the cloud is too narrow
 */
public record CloudReport(
    Vector3 centre,
    double base,
    double top,
    double area,
    double volume,
    double opticalDepth,
    List<CoreLevel> core) {
  /** Returns the chance that droplets pass the rain trigger on some level; NaN without a core. */
  public double rainChance() {
    return core.stream().mapToDouble(CoreLevel::rainChance).max().orElse(Double.NaN);
  }
}
