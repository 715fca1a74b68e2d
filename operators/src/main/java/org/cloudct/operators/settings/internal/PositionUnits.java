package org.cloudct.operators.settings.internal;

/** The unit of Earth-fixed positions. */
public enum PositionUnits {
  M,
  KM
}
