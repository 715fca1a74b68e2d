package org.cloudct.operators.internal;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.cloudct.operators.meters.MetricsServer;
import org.cloudct.operators.meters.internal.DiskMeters;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Passes records on as they are, and keeps its JVM's meters served while the job runs there.
 *
 * @param <T> the record
 */
public final class MetricsHost<T> extends RichMapFunction<T, T> {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private transient @Nullable MetricsServer server;
  private transient @Nullable DiskMeters disk;

  public MetricsHost(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void open(OpenContext context) {
    server = MetricsServer.attempt(settings);
    // On a cluster, this folder is on the storage that the nodes share.
    disk =
        settings
            .folder(Setting.MODEL_FOLDER)
            .map(folder -> new DiskMeters("models", folder))
            .orElse(null);
  }

  @Override
  public T map(T record) {
    return record;
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
    if (disk != null) {
      disk.close();
    }
  }
}
