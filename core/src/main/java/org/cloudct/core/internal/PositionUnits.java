package org.cloudct.core.internal;

/** The unit of Earth-fixed positions. */
public enum PositionUnits {
  M,
  KM
}
