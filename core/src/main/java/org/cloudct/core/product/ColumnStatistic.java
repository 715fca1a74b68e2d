package org.cloudct.core.product;

import java.util.List;

/** What a product says of each column. The intervals allow for errors that its voxels share. */
public enum ColumnStatistic {
  OPTICAL_DEPTH("optical_depth", "vertical optical depth of cloud, best estimate"),
  OPTICAL_DEPTH_P05("optical_depth_p05", "5th percentile of optical depth"),
  OPTICAL_DEPTH_P95("optical_depth_p95", "95th percentile of optical depth"),
  WATER_PATH("liquid_water_path", "liquid water path, best estimate"),
  WATER_PATH_P05("liquid_water_path_p05", "5th percentile of liquid water path"),
  WATER_PATH_P95("liquid_water_path_p95", "95th percentile of liquid water path");

  public static final List<ColumnStatistic> ALL = List.of(values());

  private final String variable;
  private final String meaning;

  ColumnStatistic(String variable, String meaning) {
    this.variable = variable;
    this.meaning = meaning;
  }

  /** Returns the name in product and forecast files. */
  public String variable() {
    return variable;
  }

  public String meaning() {
    return meaning;
  }

  public boolean isWater() {
    return variable.startsWith("liquid");
  }

  public String units() {
    return isWater() ? "g m-2" : "1";
  }
}
