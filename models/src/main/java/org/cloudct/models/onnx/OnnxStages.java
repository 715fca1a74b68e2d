package org.cloudct.models.onnx;

import ai.djl.Device;
import ai.djl.MalformedModelException;
import ai.djl.Model;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.ParameterStore;
import ai.djl.util.cuda.CudaUtils;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cloudct.core.BadInputException;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.network.Cascade;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.Stage;
import org.cloudct.models.network.Tensors;
import org.cloudct.models.network.Torch;

/** Runs the cascade's stages through DJL's ONNX Runtime engine. */
public final class OnnxStages implements Cascade.Runner, AutoCloseable {
  private final List<Model> stages = new ArrayList<>();

  /** Loads the stages. On a GPU the provider is TensorRT or else CUDA. */
  public OnnxStages(ModelFile file, Device device, boolean tensorRt, int nativeThreads) {

    BadInputException.require(
        device.isGpu() || !tensorRt,
        "the TensorRT provider was asked for, but the onnx engine is not on a GPU");

    try {
      for (Stage stage : Stage.values()) {
        Model model = engine().newModel(stage.label(), device);
        stages.add(model);
        Map<String, Object> options =
            new HashMap<>(Map.of("sessionOptions", sessionOptions(nativeThreads)));
        if (tensorRt) {
          options.put("ortDevice", "TensorRT");
        }
        model.load(new ByteArrayInputStream(OnnxGraph.export(file, stage)), options);
      }
    } catch (IOException | MalformedModelException | OrtException | EngineException e) {
      close();
      throw new BadInputException(
          "ONNX Runtime cannot load the model on "
              + device
              + ": "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    }
  }

  private static OrtSession.SessionOptions sessionOptions(int nativeThreads) throws OrtException {
    engine();
    OrtSession.SessionOptions options = new OrtSession.SessionOptions();
    options.setIntraOpNumThreads(nativeThreads);
    options.setInterOpNumThreads(1);
    // No two hulls have one size, so a plan of memory for each would only pile up.
    options.setMemoryPatternOptimization(false);
    return options;
  }

  private static Engine engine() {
    Torch.engine(); // Tells DJL to stay offline.
    Engine engine = Engine.getEngine("OnnxRuntime");
    try {
      OrtEnvironment.getEnvironment().setTelemetry(false);
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
    return engine;
  }

  /** Returns the number of GPUs that this build of the runtime can use. */
  public static int gpuCount() {
    engine();
    return OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)
        ? CudaUtils.getGpuCount()
        : 0;
  }

  @Override
  public NDList run(Stage stage, NDList inputs, NDManager scope) {
    Model model = stages.get(stage.ordinal());
    try (NDManager runtime = model.getNDManager().newSubManager()) {
      NDList named = new NDList();
      for (NDArray input : inputs) {
        NDArray shared =
            runtime.create(input.toByteBuffer(true), input.getShape(), input.getDataType());
        shared.setName(stage.inputs().get(named.size()));
        named.add(shared);
      }
      NDList results = new NDList();
      for (NDArray output :
          model.getBlock().forward(new ParameterStore(runtime, false), named, false)) {
        results.add(
            Tensors.of(new Matrix(output.toFloatArray(), output.getShape().getShape()), scope));
      }
      return results;
    }
  }

  @Override
  public void close() {
    stages.forEach(Model::close);
  }
}
