package org.cloudct.models.internal;

import ai.djl.Device;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.cloudct.core.BadInputException;
import org.cloudct.core.carving.Hull;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.inference.Posteriors;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.models.network.OperationCount;
import org.cloudct.models.network.ProbeHull;
import org.cloudct.models.network.Stage;
import org.cloudct.models.network.WaterScores;
import org.cloudct.models.onnx.OnnxGraph;

/**
 * Runs the cascade on ONNX Runtime, with no other engine. Any number of threads may use it at once.
 */
public final class OnnxCascade implements AutoCloseable {
  /** A stage's inputs lie here while it runs, and the runtime reads them in place. */
  private static final ThreadLocal<ByteBuffer> INPUTS =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(0));

  /** Patches are the largest arrays by far, and collecting them cost a quarter of the time. */
  private static final ThreadLocal<float[]> PATCHES = ThreadLocal.withInitial(() -> new float[0]);

  private static final int ALIGNMENT = 64;

  private final NetworkConfig config;
  private final List<OnnxSession> sessions = new ArrayList<>();
  private final LongConsumer operations;

  /** Absent on a GPU, which makes the posteriors itself. */
  private final Optional<KnotScores> knots;

  /**
   * Loads a model, and runs every stage once. {@code operations} hears of the work that is done.
   */
  public OnnxCascade(
      ModelFile file,
      Device device,
      Optional<Path> engineCache,
      int nativeThreads,
      boolean eightBits,
      LongConsumer operations) {
    config = file.config();
    this.operations = operations;
    knots = device.isGpu() ? Optional.empty() : Optional.of(new KnotScores(config));
    try {
      for (Stage stage : Stage.values()) {
        sessions.add(
            new OnnxSession(
                device.isGpu()
                    ? OnnxGraph.forInference(file, stage)
                    : OnnxGraph.forProcessor(file, stage, eightBits),
                new ShapeProfile(stage, file.weights()),
                device,
                engineCache.map(cache -> cache.resolve(file.id())),
                nativeThreads));
      }
      infer(ProbeHull.of(config), Network.Request.ALL, 0);
    } catch (RuntimeException e) {
      close();
      throw e instanceof EngineException
          ? new BadInputException(
              "the model cannot run on " + device + ": " + Engines.rootCause(e), e)
          : e;
    }
  }

  public boolean hasTensorRt() {
    return sessions.stream().allMatch(OnnxSession::hasTensorRt);
  }

  public Posteriors infer(Hull hull, Network.Request request) {
    return infer(hull, request, CascadeFlow.LEAST_CLOUDINESS);
  }

  private Posteriors infer(Hull hull, Network.Request request, float leastCloudiness) {
    try (NDManager scope = sessions.get(0).newScope()) {
      return new CascadeFlow<>(config, new InScope(scope))
          .run(hull, request, leastCloudiness, scouted -> {})
          .map(
              refined -> {
                NDList last = refined.posterior();
                if (knots.isPresent()) {
                  return knots
                      .get()
                      .posteriors(refined.voxels(), last.get("scores").toFloatArray());
                }
                return new Posteriors(
                    config.bins(),
                    refined.voxels(),
                    last.get("probabilities").toFloatArray(),
                    last.get("entropies").toFloatArray(),
                    config.earth()
                        ? Optional.of(new WaterScores(last.get("water").toFloatArray()))
                        : Optional.empty());
              })
          .orElseGet(() -> Posteriors.none(config.bins()));
    }
  }

  private final class InScope implements CascadeFlow.Stages<NDList> {
    private final NDManager scope;

    InScope(NDManager scope) {
      this.scope = scope;
    }

    @Override
    public NDList run(
        Stage stage, List<Matrix> matrices, List<long[]> tables, Optional<NDList> before) {
      ByteBuffer room =
          inputs(
              matrices.stream()
                      .mapToLong(matrix -> (long) Float.BYTES * size(matrix) + ALIGNMENT)
                      .sum()
                  + tables.stream()
                      .mapToLong(table -> (long) Long.BYTES * table.length + ALIGNMENT)
                      .sum());
      NDList inputs = new NDList();
      for (Matrix matrix : matrices) {
        inputs.add(
            scope.create(
                take(room, Float.BYTES * size(matrix))
                    .asFloatBuffer()
                    .put(matrix.values(), 0, size(matrix))
                    .flip(),
                new Shape(matrix.shape()),
                DataType.FLOAT32));
      }
      for (long[] table : tables) {
        inputs.add(
            scope.create(
                take(room, Long.BYTES * table.length).asLongBuffer().put(table).flip(),
                new Shape(table.length),
                DataType.INT64));
      }
      before.ifPresent(result -> inputs.add(result.get("features")));
      operations.accept(OperationCount.of(stage, config, inputs));
      return sessions.get(stage.ordinal()).run(inputs);
    }

    @Override
    public float[] classes(NDList result) {
      return result.get("probabilities").toFloatArray();
    }

    @Override
    public float[] room(int length) {
      if (PATCHES.get().length < length) {
        PATCHES.remove();
        PATCHES.set(new float[length + length / 4]);
      }
      return PATCHES.get();
    }
  }

  private static int size(Matrix matrix) {
    return (int) new Shape(matrix.shape()).size();
  }

  private static ByteBuffer inputs(long bytes) {
    if (INPUTS.get().capacity() < bytes) {
      INPUTS.set(
          ByteBuffer.allocateDirect(Math.toIntExact(bytes + bytes / 4 + 2 * ALIGNMENT))
              .alignedSlice(ALIGNMENT));
    }
    return INPUTS.get().clear();
  }

  private static ByteBuffer take(ByteBuffer room, int bytes) {
    ByteBuffer part = room.slice(room.position(), bytes).order(ByteOrder.nativeOrder());
    room.position(room.position() + (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
    return part;
  }

  @Override
  public void close() {
    sessions.forEach(OnnxSession::close);
  }
}
