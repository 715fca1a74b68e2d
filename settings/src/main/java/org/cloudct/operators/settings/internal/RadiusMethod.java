package org.cloudct.operators.settings.internal;

/** Where a forecast's droplet sizes come from. */
public enum RadiusMethod {
  AUTO,
  NETWORK,
  ADIABATIC
}
