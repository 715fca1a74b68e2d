package org.cloudct.models.inference;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntPredicate;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.internal.NativeLibraries;
import org.cloudct.models.network.Cascade;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.models.network.OperationCount;
import org.cloudct.models.network.ProbeHull;
import org.cloudct.models.network.Torch;
import org.cloudct.models.network.Weights;
import org.cloudct.models.onnx.OnnxStages;

/** A network loaded on a device. Any number of threads may use it at once. */
public final class Model implements AutoCloseable {
  private final String id;
  private final NetworkConfig config;
  private final int nativeThreads;
  private final NDManager owner;
  private final Network network;
  private final Runnable release;
  private final LongAdder operations = new LongAdder();

  /** Loads a model for a task slot, and proves it on a small hull. */
  public Model(ModelFile file, InferenceSettings settings, int slot) {
    NativeLibraries.requireTemporaryFolder();
    id = file.id();
    config = file.config();
    nativeThreads = settings.nativeThreads();
    // The paper's architecture has no ONNX form.
    if (settings.backend() == InferenceSettings.Backend.ONNX
        && config.architecture() == NetworkConfig.Architecture.CASCADE) {
      OnnxStages stages =
          new OnnxStages(
              file,
              settings.choose(slot, OnnxStages.gpuCount()),
              settings.provider() == InferenceSettings.Provider.TENSORRT,
              nativeThreads);
      network = new Cascade(config, counted(stages));
      release = stages::close;
      owner = Torch.newScope();
    } else {
      Weights weights =
          new Weights(file.weights(), settings.choose(slot, Torch.engine().getGpuCount()));
      network =
          config.architecture() == NetworkConfig.Architecture.CASCADE
              ? new Cascade(config, counted(weights.stages(config)))
              : weights.network(config);
      release = weights::close;
      owner = weights.newScope();
    }
    try {
      infer(ProbeHull.of(config), voxel -> true);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private Cascade.Runner counted(Cascade.Runner runner) {
    return (stage, inputs, scope) -> {
      operations.add(OperationCount.of(stage, config, inputs));
      return runner.run(stage, inputs, scope);
    };
  }

  /** Returns the floating-point operations in a cascade's matrix products since the last call. */
  public long takeOperations() {
    return operations.sumThenReset();
  }

  public String id() {
    return id;
  }

  public NetworkConfig config() {
    return config;
  }

  /** Returns the posteriors of the voxels that may hold cloud. Those not wanted may be left out. */
  public Posteriors infer(Hull hull, IntPredicate wanted) {
    if (Arrays.stream(hull.voxels()).noneMatch(wanted)) {
      return Posteriors.none(config.bins());
    }
    Torch.configureThread(nativeThreads, false);
    try (NDManager scope = owner.newSubManager()) {
      return Posteriors.of(network.run(hull, new Network.Request(wanted, 0), scope), config.bins());
    }
  }

  @Override
  public void close() {
    owner.close();
    release.run();
  }
}
