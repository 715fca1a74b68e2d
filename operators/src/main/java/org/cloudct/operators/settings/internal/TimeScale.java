package org.cloudct.operators.settings.internal;

/** The clock by which times are given. */
public enum TimeScale {
  UTC,
  GPS
}
