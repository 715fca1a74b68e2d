package org.cloudct.operators.settings.internal;

/** Which work goes first when it piles up. */
public enum Overload {
  FRESHEST_FIRST,
  OLDEST_FIRST
}
