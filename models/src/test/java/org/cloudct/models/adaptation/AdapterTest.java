package org.cloudct.models.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cloudct.core.Progress;
import org.cloudct.core.preparation.Preparation;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.models.network.Bins;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.Torch;
import org.junit.jupiter.api.Test;

class AdapterTest {
  @Test
  void smoothmaxIsNearTheModeOfTheLikelierKind() {
    try (NDManager scope = Torch.newScope()) {
      NDArray logits =
          scope.create(new float[][] {{0.3f, 0.2f, 0.35f, 0.15f}, {0.7f, 0.1f, 0.1f, 0.1f}}).log();
      assertThat(Smoothmax.of(logits, new Bins(4, 10), scope).toFloatArray())
          .containsExactly(new float[] {18.5f, 0.7f}, within(1f));
    }
  }

  @Test
  void adaptationMendsADecoderThatErodesCloudAndLeavesTheEncoder() {
    Scene scene = SceneFile.open(Path.of("../data/scenes/standard-02.nc.gz")).scene();
    List<Sample> samples =
        List.of(
            Sample.of(
                    BatchViews.cut(
                        Preparation.DEFAULT.prepare(scene),
                        Optional.empty(),
                        Batch.cover(scene.grid(), 2).get(0)),
                    4)
                .orElseThrow());
    ModelFile thin = ModelFile.shipped();
    thin.weights().get("posterior.head.out.bias").values()[0] += 8; // The score of clear air.
    Adapter adapter = new Adapter(samples, 0.002, 1);
    List<ModelFile> checkpoints = new ArrayList<>();
    ModelFile adapted = adapter.adapt(Adapter.begin(thin), 1, checkpoints::add, Progress.SILENT);
    assertThat(adapter.residual(adapted)).isLessThan(0.9 * adapter.residual(thin));
    assertThat(adapted.weights().keySet())
        .filteredOn(
            name ->
                !Arrays.equals(
                    adapted.weights().get(name).values(), thin.weights().get(name).values()))
        .isNotEmpty()
        .allMatch(name -> name.startsWith("posterior."));
    assertThat(adapter.adapt(checkpoints.get(0), 1, checkpoints::add, Progress.SILENT).id())
        .as("a round is not done twice")
        .isEqualTo(adapted.id());
  }
}
