package org.cloudct.core.product;

import java.util.List;

/**
 * What a product says of each voxel's water and droplets. The radius is that of the cloud if there
 * is any.
 */
public enum WaterStatistic {
  WATER("liquid_water", "liquid water content, best estimate"),
  WATER_P05("liquid_water_p05", "5th percentile of liquid water content"),
  WATER_P95("liquid_water_p95", "95th percentile of liquid water content"),
  RADIUS("effective_radius", "effective radius of droplets if there is cloud, best estimate"),
  RADIUS_P05("effective_radius_p05", "5th percentile of the effective radius"),
  RADIUS_P95("effective_radius_p95", "95th percentile of the effective radius");

  public static final List<WaterStatistic> ALL = List.of(values());

  private final String variable;
  private final String meaning;

  WaterStatistic(String variable, String meaning) {
    this.variable = variable;
    this.meaning = meaning;
  }

  /** Returns the name in product files. */
  public String variable() {
    return variable;
  }

  public String meaning() {
    return meaning;
  }

  public String units() {
    return variable.startsWith("liquid") ? "g m-3" : "um";
  }
}
