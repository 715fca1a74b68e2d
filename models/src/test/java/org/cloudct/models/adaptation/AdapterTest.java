package org.cloudct.models.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.nio.file.Path;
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
  void adaptationMendsADecoderThatIsTooThinAndLeavesTheEncoder() {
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
    ModelFile thin = ModelFile.shipped().withBins(new Bins(301, 0.5));
    try (Adapter adapter = new Adapter(thin, 10, 0.02, 1)) {
      double before = adapter.residual(samples);
      ModelFile adapted = adapter.adapt(samples, checkpoint -> {}, Progress.SILENT);
      assertThat(adapter.residual(samples)).isLessThan(0.97 * before);
      assertThat(adapted.weights().keySet())
          .filteredOn(
              name ->
                  !Arrays.equals(
                      adapted.weights().get(name).values(), thin.weights().get(name).values()))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("posterior."));
    }
  }
}
