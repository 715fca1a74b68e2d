package org.cloudct.operators.work;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.UUID;
import org.cloudct.core.BadInputException;
import org.cloudct.models.inference.InferenceSettings;
import org.cloudct.models.inference.Model;
import org.cloudct.models.network.ModelFile;
import org.cloudct.operators.meters.Meters;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The models of a running job. New acquisitions get the folder's {@link #CURRENT} file if there is
 * one, and else the configured model. Each model in use is kept in the folder under its id, so that
 * work planned for it can finish after a change or a restart.
 */
public final class ModelShelf {
  /** The file that a roll-out replaces. */
  public static final String CURRENT = "current.probct";

  private static final Logger LOG = LoggerFactory.getLogger(ModelShelf.class);

  private final ModelFile configured;
  private final Optional<Path> folder;
  private String id;
  private String seen = "";

  public ModelShelf(Settings settings) {
    configured = settings.model();
    id = configured.id();
    folder =
        Optional.of(settings.text(Setting.MODEL_FOLDER))
            .filter(text -> !text.isEmpty())
            .map(Path::of);
  }

  /** Refuses a model that cannot run. */
  public static ModelFile proven(ModelFile model) {
    new Model(
            model,
            new InferenceSettings(
                InferenceSettings.Backend.PYTORCH, "cpu", InferenceSettings.Provider.CUDA, 1),
            0)
        .close();
    return model;
  }

  /** Returns the id of the model for a new acquisition. A damaged file leaves it as it was. */
  public String current() {
    folder.ifPresent(this::refresh);
    return id;
  }

  private void refresh(Path place) {
    File file = place.resolve(CURRENT).toFile();
    String stamp = file.lastModified() + " " + file.length();
    if (stamp.equals(seen)) {
      return;
    }
    seen = stamp;
    try {
      ModelFile model = file.exists() ? proven(ModelFile.read(file.toPath())) : configured;
      keep(model, place.resolve(model.id() + ".probct"));
      id = model.id();
    } catch (BadInputException | UncheckedIOException e) {
      Meters.modelRefusals().increment();
      LOG.error("Keeping model {}: {}", id, e.getMessage());
    }
  }

  /** Tasks may do this at the same moment, so each writes under a name of its own first. */
  private static void keep(ModelFile model, Path path) {
    Path own = path.resolveSibling("." + UUID.randomUUID());
    model.write(own);
    try {
      Files.move(own, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + path + ": " + e.getMessage(), e);
    }
  }

  /** Returns the model with an id, or the configured one if that is gone. */
  public ModelFile find(String wanted) {
    try {
      return folder
          .map(place -> place.resolve(wanted + ".probct"))
          .filter(Files::exists)
          .map(ModelFile::read)
          .orElse(configured);
    } catch (BadInputException e) {
      Meters.modelRefusals().increment();
      LOG.error("Using the configured model: {}", e.getMessage());
      return configured;
    }
  }
}
