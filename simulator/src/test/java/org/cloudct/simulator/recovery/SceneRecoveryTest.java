package org.cloudct.simulator.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cloudct.core.Progress;
import org.cloudct.core.preparation.Preparation;
import org.cloudct.core.preparation.PreparedScene;
import org.cloudct.core.product.Product;
import org.cloudct.core.product.Scores;
import org.cloudct.core.scene.SceneFile;
import org.junit.jupiter.api.Test;

class SceneRecoveryTest {
  @Test
  void iterationsBringTheCloudCloser() {
    SceneFile file = SceneFile.open(Path.of("../data/scenes/standard-02.nc.gz"));
    PreparedScene scene = Preparation.DEFAULT.prepare(file.scene());
    Product product = SceneRecovery.fromHull(scene, 15, Progress.SILENT);
    assertThat(Scores.of(product, file.truth()).epsilon())
        .isLessThan(0.6)
        .isLessThan(
            0.9
                * Scores.of(SceneRecovery.fromHull(scene, 1, Progress.SILENT), file.truth())
                    .epsilon());
    assertThat(product.toDataset().get("extinction").text("statistic"))
        .contains("fit to the images");
  }
}
