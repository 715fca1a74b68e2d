package org.cloudct.core.product;

import java.util.List;

/** What a product of polarised frames says of the droplets in each column that holds cloud. */
public enum DropletStatistic {
  VARIANCE(
      "effective_variance",
      "effective variance of droplet size near the cloud's top, best estimate"),
  VARIANCE_P05("effective_variance_p05", "5th percentile of the effective variance"),
  VARIANCE_P95("effective_variance_p95", "95th percentile of the effective variance"),
  SOURCE(
      "radius_source",
      "the radius is 0: assumed, 1: borrowed from the cloudbow of clouds nearby, 2: measured");

  public static final List<DropletStatistic> ALL = List.of(values());

  private final String variable;
  private final String meaning;

  DropletStatistic(String variable, String meaning) {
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
}
