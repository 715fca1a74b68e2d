package org.cloudct.models.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cloudct.models.features.Matrix;

/** Moves numbers from the heap into the engine. */
public final class Tensors {
  private static final ThreadLocal<ByteBuffer> STAGING =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(0));

  private Tensors() {}

  public static NDArray of(Matrix matrix, NDManager scope) {
    ByteBuffer bytes = staging(matrix.values().length * Float.BYTES);
    bytes.asFloatBuffer().put(matrix.values());
    return copy(bytes, new Shape(matrix.shape()), DataType.FLOAT32, scope);
  }

  public static NDArray of(long[] values, NDManager scope) {
    ByteBuffer bytes = staging(values.length * Long.BYTES);
    bytes.asLongBuffer().put(values);
    return copy(bytes, new Shape(values.length), DataType.INT64, scope);
  }

  /**
   * Returns a factor that lasts until the gradient is taken. DJL's own {@code mul(Number)} and
   * {@code div(Number)} leave theirs in a buffer that the collector may free before then.
   */
  public static NDArray factor(double value, NDManager scope) {
    return scope.full(new Shape(), (float) value);
  }

  /**
   * A tensor made from a buffer lives in it until the collector runs; a copy is freed with its
   * scope.
   */
  private static NDArray copy(ByteBuffer bytes, Shape shape, DataType type, NDManager scope) {
    try (NDArray borrowed = scope.create(bytes, shape, type)) {
      return borrowed.duplicate();
    }
  }

  private static ByteBuffer staging(int bytes) {
    if (STAGING.get().capacity() < bytes) {
      STAGING.set(ByteBuffer.allocateDirect(Math.addExact(bytes, bytes / 2)));
    }
    return STAGING.get().slice(0, bytes).order(ByteOrder.nativeOrder());
  }
}
