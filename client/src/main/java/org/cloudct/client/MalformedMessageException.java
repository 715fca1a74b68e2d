package org.cloudct.client;

import java.util.Locale;

/** A message, or what was to become one, that does not follow the schema. */
public final class MalformedMessageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public MalformedMessageException(String message) {
    super(message);
  }

  public MalformedMessageException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Throws unless {@code condition} holds; the message is a format string. */
  public static void require(boolean condition, String format, Object... arguments) {
    if (!condition) {
      throw new MalformedMessageException(String.format(Locale.ROOT, format, arguments));
    }
  }
}
