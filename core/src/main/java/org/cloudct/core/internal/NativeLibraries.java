package org.cloudct.core.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cloudct.core.BadInputException;

/** The engines unpack their native libraries at run time, and fail obscurely where they cannot. */
public final class NativeLibraries {
  private NativeLibraries() {}

  /** Refuses a temporary folder in which they cannot be written or run. */
  public static void requireTemporaryFolder() {
    requireRoomIn(
        Path.of(System.getProperty("java.io.tmpdir")),
        "name another temporary folder with CLOUDCT_OPTS=-Djava.io.tmpdir=DIR");
  }

  /** Refuses any such folder, with a remedy. */
  public static void requireRoomIn(Path folder, String remedy) {
    boolean runnable;
    try {
      Path probe = Files.createTempFile(folder, ".cloudct-", ".probe");
      // The system denies this permission on a file system that is mounted noexec.
      runnable = !probe.toFile().setExecutable(true) || Files.isExecutable(probe);
      Files.delete(probe);
    } catch (IOException e) {
      throw new BadInputException(
          folder + ": native libraries cannot be written there; " + remedy, e);
    }
    BadInputException.require(
        runnable,
        "%s: native libraries cannot run there, as on a noexec mount; %s",
        folder,
        remedy);
  }
}
