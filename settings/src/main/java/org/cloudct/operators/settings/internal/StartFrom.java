package org.cloudct.operators.settings.internal;

/** Where a job without a checkpoint starts to read. */
public enum StartFrom {
  EARLIEST,
  COMMITTED,
  LATEST
}
