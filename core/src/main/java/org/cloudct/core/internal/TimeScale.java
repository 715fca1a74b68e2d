package org.cloudct.core.internal;

/** The clock by which times are given. */
public enum TimeScale {
  UTC,
  GPS,
  TAI
}
