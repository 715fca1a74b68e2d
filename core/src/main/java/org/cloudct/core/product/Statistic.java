package org.cloudct.core.product;

import java.util.List;

/** What a product says of each voxel's posterior. */
public enum Statistic {
  MEDIAN("extinction", "cloud extinction coefficient, best estimate"),
  MODE("extinction_map", "mode of the posterior of extinction"),
  MEAN("extinction_mean", "mean of the posterior of extinction"),
  DEVIATION("extinction_std", "standard deviation of the posterior of extinction"),
  P05("extinction_p05", "5th percentile of the posterior of extinction"),
  P95("extinction_p95", "95th percentile of the posterior of extinction"),
  ENTROPY("entropy", "normalised entropy of the posterior of extinction");

  public static final List<Statistic> ALL = List.of(values());

  private final String variable;
  private final String meaning;

  Statistic(String variable, String meaning) {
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
    return this == ENTROPY ? "1" : "km-1";
  }
}
