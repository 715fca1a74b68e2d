package org.cloudct.simulator.dataset;

import org.cloudct.core.geometry.Field;

/** Snapshots of clouds to build scenes from. */
public interface CloudSource {
  int snapshots();

  /** Whether the snapshots repeat sideways. */
  boolean periodic();

  /** Returns a snapshot's extinction, 1/km, at a droplet number per cm3. */
  Field extinction(int snapshot, double droplets);
}
