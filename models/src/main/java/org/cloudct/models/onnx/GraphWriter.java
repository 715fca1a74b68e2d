package org.cloudct.models.onnx;

import java.nio.ByteOrder;
import java.util.List;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.models.features.Matrix;

/**
 * The nodes and constants of an ONNX graph. A tensor is its name; the numbers are field numbers of
 * onnx.proto.
 */
final class GraphWriter {
  static final int FLOAT = 1;
  static final int UINT8 = 2;
  static final int INT8 = 3;
  static final int INT64 = 7;

  /** The operators that only ONNX Runtime has. */
  private static final String RUNTIME_DOMAIN = "com.microsoft";

  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;

  private final WireMessage graph = new WireMessage();
  private boolean needsRuntime;
  private int names;

  String node(String operation, String... inputs) {
    return node(operation, List.of(), inputs);
  }

  String node(String operation, List<WireMessage> attributes, String... inputs) {
    WireMessage node = new WireMessage();
    attributes.forEach(attribute -> node.message(5, attribute));
    return add(node, operation, inputs);
  }

  /** Adds one of ONNX Runtime's own operators. */
  String runtimeNode(String operation, String... inputs) {
    needsRuntime = true;
    return add(new WireMessage().text(7, RUNTIME_DOMAIN), operation, inputs);
  }

  private String add(WireMessage node, String operation, String... inputs) {
    String output = "t" + names++;
    for (String input : inputs) {
      node.text(1, input);
    }
    graph.message(1, node.text(2, output).text(4, operation));
    return output;
  }

  String constant(Matrix matrix) {
    return constant(
        FLOAT, NumberType.FLOAT.toBytes(matrix.values(), ByteOrder.LITTLE_ENDIAN), matrix.shape());
  }

  String constant(int type, byte[] values, long... shape) {
    String name = "c" + names++;
    WireMessage tensor = new WireMessage();
    for (long length : shape) {
      tensor.number(1, length);
    }
    graph.message(5, tensor.number(2, type).text(8, name).bytes(9, values));
    return name;
  }

  String whole(long... values) {
    return constant(INT64, NumberType.LONG.toBytes(values, ByteOrder.LITTLE_ENDIAN), values.length);
  }

  void input(WireMessage declaration) {
    graph.message(11, declaration);
  }

  void output(String name, String tensor, WireMessage declaration) {
    graph
        .message(1, new WireMessage().text(1, tensor).text(2, name).text(4, "Identity"))
        .message(12, declaration);
  }

  /** Returns the model's file. */
  byte[] finish(String name) {
    WireMessage model =
        new WireMessage()
            .number(1, IR_VERSION)
            .text(2, "cloudct")
            .message(7, graph.text(2, name))
            .message(8, new WireMessage().number(2, OPSET));
    if (needsRuntime) {
      model.message(8, new WireMessage().text(1, RUNTIME_DOMAIN).number(2, 1));
    }
    return model.toBytes();
  }

  static WireMessage integer(String name, long value) {
    return new WireMessage().text(1, name).number(3, value).number(20, 2);
  }

  static WireMessage integers(String name, long... values) {
    WireMessage attribute = new WireMessage().text(1, name).number(20, 7);
    for (long value : values) {
      attribute.number(8, value);
    }
    return attribute;
  }
}
