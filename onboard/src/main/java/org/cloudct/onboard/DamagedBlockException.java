package org.cloudct.onboard;

/** A packed block that no encoder could have made. */
public final class DamagedBlockException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public DamagedBlockException(String cause) {
    super("the packed pixels are damaged: " + cause);
  }

  /** Throws one unless a condition holds. */
  public static void require(boolean condition, String cause) {
    if (!condition) {
      throw new DamagedBlockException(cause);
    }
  }
}
