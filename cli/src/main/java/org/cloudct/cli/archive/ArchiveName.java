package org.cloudct.cli.archive;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Turns an acquisition id into a file name that stays inside the archive on any system. */
public final class ArchiveName {
  private ArchiveName() {}

  /** Percent-encodes what a path would give meaning to. Different ids give different names. */
  public static String of(String id) {
    StringBuilder name = new StringBuilder();
    Charset system = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    id.codePoints()
        .forEach(
            point -> {
              String text = Character.toString(point);
              boolean unsafe =
                  "/\\:*?\"<>|%".contains(text)
                      || Character.isISOControl(point)
                      || (name.isEmpty() && point == '.')
                      || !system.newEncoder().canEncode(text);
              name.append(
                  unsafe
                      ? HexFormat.of()
                          .withPrefix("%")
                          .withUpperCase()
                          .formatHex(text.getBytes(StandardCharsets.UTF_8))
                      : text);
            });
    return name.toString();
  }
}
