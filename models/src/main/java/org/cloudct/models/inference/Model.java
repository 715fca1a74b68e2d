package org.cloudct.models.inference;

import java.util.Arrays;
import org.cloudct.models.network.Cascade;
import org.cloudct.core.carving.Hull;
import java.util.function.IntPredicate;
import org.cloudct.models.network.ModelFile;
import ai.djl.ndarray.NDManager;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.models.onnx.OnnxStages;
import org.cloudct.models.network.ProbeHull;
import org.cloudct.models.network.Torch;
import org.cloudct.models.network.Weights;

/** A network loaded on a device. Any number of threads may use it at once. */
public final class Model implements AutoCloseable {
  private final String id;
  private final NetworkConfig config;
  private final int nativeThreads;
  private final NDManager owner;
  private final Network network;
  private final Runnable release;

  /** Loads a model for a task slot, and proves it on a small hull. */
  public Model(ModelFile file, InferenceSettings settings, int slot) {
    id = file.id();
    config = file.config();
    nativeThreads = settings.nativeThreads();
    // The paper's architecture has no ONNX form.
    if (settings.backend() == InferenceSettings.Backend.ONNX && config.architecture() == NetworkConfig.Architecture.CASCADE) {
      OnnxStages stages = new OnnxStages(file, settings.choose(slot, OnnxStages.gpuCount()), settings.provider() == InferenceSettings.Provider.TENSORRT, nativeThreads);
      network = new Cascade(config.bins(), stages);
      release = stages::close;
      owner = Torch.newScope();
    } else {
      Weights weights = new Weights(file.weights(), settings.choose(slot, Torch.engine().getGpuCount()));
      network = weights.network(config);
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

  public String id() { return id; }

  public NetworkConfig config() { return config; }

  /** Returns the posteriors of the voxels that may hold cloud. Those not wanted may be left out. */
  public Posteriors infer(Hull hull, IntPredicate wanted) {
    if (Arrays.stream(hull.voxels()).noneMatch(wanted)) { return Posteriors.none(config.bins()); }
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
