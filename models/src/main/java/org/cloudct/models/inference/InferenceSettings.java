package org.cloudct.models.inference;

import ai.djl.Device;
import java.util.Locale;
import org.cloudct.core.BadInputException;

/**
 * Where and how the network runs.
 *
 * @param device {@code auto}, {@code cpu} or {@code gpu:N}
 * @param provider for the ONNX back end on a GPU
 * @param nativeThreads threads that share one operation
 */
public record InferenceSettings(
    Backend backend, String device, Provider provider, int nativeThreads) {
  /** The engine that executes the network. */
  public enum Backend {
    PYTORCH,
    ONNX
  }

  /** ONNX Runtime's routes to a GPU. */
  public enum Provider {
    CUDA,
    TENSORRT
  }

  public static final InferenceSettings DEFAULT =
      new InferenceSettings(Backend.ONNX, "auto", Provider.CUDA, 1);

  public InferenceSettings {
    device = device.strip().toLowerCase(Locale.ROOT);
    BadInputException.require(
        device.matches("auto|cpu|gpu:\\d{1,2}"),
        "device is '%s'; it must be auto, cpu or gpu:N",
        device);
    BadInputException.require(nativeThreads > 0, "the number of native threads must be positive");
  }

  /**
   * Chooses the device for a task slot. {@code auto} deals the slots out over the GPUs, if there
   * are any.
   */
  public Device choose(int slot, int gpus) {
    if (device.equals("cpu") || (device.equals("auto") && gpus == 0)) {
      return Device.cpu();
    }
    int index =
        device.equals("auto") ? slot % gpus : Integer.parseInt(device.substring("gpu:".length()));
    BadInputException.require(
        index < gpus,
        "device %s was asked for, but the %s engine sees %d GPUs; it needs an NVIDIA driver and the"
            + " CUDA build (mvn -Pcuda package)",
        device,
        backend.name().toLowerCase(Locale.ROOT),
        gpus);
    return Device.gpu(index);
  }
}
