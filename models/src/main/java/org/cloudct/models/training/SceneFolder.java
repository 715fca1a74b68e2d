package org.cloudct.models.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.cloudct.core.Seeds;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.scene.SceneFile;

/** Examples from scene files, each used once in every pass, in a seeded order. */
public record SceneFolder(List<Path> files, TrainingConfig config) implements Trainer.Examples {
  /** Lists a folder's scene files. */
  public static List<Path> scenes(Path folder) {
    return WholeFiles.list(folder).stream()
        .filter(path -> path.toString().matches("(?i).*\\.nc(\\.gz)?"))
        .toList();
  }

  @Override
  public Example draw(long n, SplittableRandom random) {
    List<Path> order = new ArrayList<>(files);
    Collections.shuffle(
        order, new Random(Seeds.stream(~config.seed(), n / files.size()).nextLong()));
    return Example.draw(
        SceneFile.open(order.get((int) (n % files.size()))), config.augment(), random);
  }
}
