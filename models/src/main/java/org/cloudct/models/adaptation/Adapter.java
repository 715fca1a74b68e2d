package org.cloudct.models.adaptation;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.cloudct.core.Progress;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Field;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.inference.Posteriors;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.Tensors;
import org.cloudct.models.network.Torch;
import org.cloudct.models.network.Weights;
import org.cloudct.models.training.Optimiser;
import org.cloudct.models.training.TrainingConfig;
import org.cloudct.simulator.transfer.ImageGradient;

/**
 * Trains a model's decoder so that its clouds, once rendered, match the images. The encoder stays
 * frozen.
 */
public final class Adapter implements AutoCloseable {
  private static final int PHOTONS = 60;

  /** The last stage's head and the blocks just before it, or the paper's decoder. */
  private static final String DECODER = "(posterior\\.(head|scale0\\.after)|decoder).*";

  private static final int CHECKPOINT_STEPS = 25;
  private static final String STEPS = "adaptation_steps";

  /** Samples that judge a model. */
  private static final int MOST_CHECKS = 40;

  private final ModelFile start;
  private final TrainingConfig config;
  private final Weights weights;
  private final Network network;
  private final Optimiser optimiser;
  private final Map<String, NDArray> decoder = new TreeMap<>();

  /** Starts from a model or from a checkpoint. */
  public Adapter(ModelFile start, int steps, double rate, long seed) {
    this.start = start;
    config =
        new TrainingConfig(
            steps, Double.POSITIVE_INFINITY, 2, rate, 0, false, 0.5, 1, 0, 0, false, seed);
    weights = new Weights(Optimiser.weightsIn(start.weights()), Torch.engine().defaultDevice());
    decoder.putAll(weights.tensors());
    decoder.keySet().removeIf(name -> !name.matches(DECODER));
    decoder.values().forEach(tensor -> tensor.setRequiresGradient(true));
    network = weights.network(start.config());
    optimiser = new Optimiser(config, start.weights());
  }

  /** Returns the present weights' mean residual on the views that adaptation never uses. */
  public double residual(List<Sample> samples) {
    return samples.stream()
        .limit(MOST_CHECKS)
        .mapToDouble(
            sample -> {
              Torch.configureThread(1, false);
              try (NDManager scope = weights.newScope()) {
                return sample.residual(
                    Posteriors.of(
                        network.run(sample.hull(), Network.Request.ALL, scope),
                        start.config().bins()));
              }
            })
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  /** Takes the remaining steps, and returns the model. */
  public ModelFile adapt(List<Sample> samples, Consumer<ModelFile> checkpoints, Progress progress) {
    boolean resumed = start.weights().size() > weights.tensors().size();
    for (int step = resumed ? Integer.parseInt(start.training().getOrDefault(STEPS, "0")) : 0;
        step < config.steps();
        step++) {
      SplittableRandom random = Seeds.stream(config.seed(), step);
      for (int n = 0; n < config.scenesPerStep(); n++) {
        learn(samples.get(random.nextInt(samples.size())), random.nextLong());
      }
      Torch.configureThread(1, false);
      for (Map.Entry<String, NDArray> entry : decoder.entrySet()) {
        optimiser.update(entry.getKey(), entry.getValue(), step, config.rate(step, 0));
      }
      if ((step + 1) % CHECKPOINT_STEPS == 0) {
        ModelFile checkpoint = model(step + 1, samples.size());
        checkpoint.weights().putAll(optimiser.state());
        checkpoints.accept(checkpoint);
      }
      progress.update(step + 1L, config.steps(), "step " + (step + 1));
    }
    return model(config.steps(), samples.size());
  }

  private void learn(Sample sample, long seed) {
    Torch.configureThread(1, true);
    try (NDManager scope = weights.newScope()) {
      Optional<Network.Scores> scores =
          network.run(sample.hull(), Network.Request.ALL, scope).posterior();
      if (scores.isEmpty()) {
        return;
      }
      int[] voxels = scores.get().voxels();
      NDArray estimate = Smoothmax.of(scores.get().logits(), start.config().bins(), scope);
      float[] values = estimate.toFloatArray();
      Field field = Field.zeros(sample.hull().grid());
      for (int n = 0; n < voxels.length; n++) {
        field.values()[voxels[n]] = values[n] < 0.01 ? 0 : values[n];
      }
      ImageGradient slope = sample.used().gradient(field, PHOTONS, seed);
      // The logarithm of the image error lets faint and bright scenes count alike.
      Matrix chain = Matrix.zeros(voxels.length, 1);
      for (int n = 0; n < voxels.length; n++) {
        chain.values()[n] =
            (float) (slope.gradient().values()[voxels[n]] / (slope.error() + 1e-12));
      }
      Torch.backward(estimate.mul(Tensors.of(chain, scope)).sum(), scope);
    }
  }

  private ModelFile model(int steps, int samples) {
    Map<String, String> history = new TreeMap<>(start.training());
    history.remove("validation_epsilon");
    history.putAll(
        Map.of(STEPS, Integer.toString(steps), "adaptation_samples", Integer.toString(samples)));
    return new ModelFile(start.config(), history, weights.values());
  }

  @Override
  public void close() {
    optimiser.close();
    weights.close();
  }
}
