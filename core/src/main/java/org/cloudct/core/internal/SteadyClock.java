package org.cloudct.core.internal;

import java.time.Instant;

/** A clock for waits and periods, which does not jump when the machine's is set. */
public final class SteadyClock {
  private static final Instant ORIGIN = Instant.now().minusNanos(System.nanoTime());

  private SteadyClock() {}

  public static Instant now() {
    return ORIGIN.plusNanos(System.nanoTime());
  }
}
