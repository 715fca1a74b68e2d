package org.cloudct.cli.commands;

import org.cloudct.models.inference.BatchReconstructor;
import picocli.CommandLine.Mixin;
import org.cloudct.models.inference.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import java.nio.file.Path;
import org.cloudct.models.inference.SceneReconstructor;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;

/** The options of a command that reconstructs in this process. */
final class ModelOptions {
  @Mixin private SettingsOptions options;

  @Option(names = "--model", paramLabel = "PATH", description = "A model file, in place of the shipped one.")
  private @Nullable Path path;

  Settings settings() { return path == null ? options.settings() : options.settings().with(Setting.MODEL, path); }

  Model load() {
    Settings settings = settings();
    return new Model(settings.model(), settings.inference(), 0);
  }

  SceneReconstructor reconstructor(Model model, boolean keepDistributions) {
    Settings settings = settings();
    return new SceneReconstructor(new BatchReconstructor(model, keepDistributions), settings.preparation(), settings.whole(Setting.BATCH_SIDE));
  }
}
