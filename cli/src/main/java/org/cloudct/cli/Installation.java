package org.cloudct.cli;

import java.nio.file.Path;

/** Finds the data that ships beside the launcher. */
public final class Installation {
  private Installation() {}

  /** Returns a path under the installation's {@code data} folder. */
  public static Path data(String name) { return Path.of(System.getProperty("cloudct.home", "."), "data", name); }
}
