package org.cloudct.core;

/** Receives news of long work. Implementations are safe to call from several threads. */
@FunctionalInterface
public interface Progress {
  /** Ignores the news. */
  Progress SILENT = (done, total, note) -> {};

  void update(long done, long total, String note);
}
