package org.cloudct.models.onnx;

import java.nio.ByteOrder;
import java.util.List;
import java.util.function.UnaryOperator;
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
  private static final int BOOL = 9;

  /** The operators that only ONNX Runtime has. */
  private static final String RUNTIME_DOMAIN = "com.microsoft";

  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;

  /** The graph that is being written: the whole, or the body of a loop in it. */
  private WireMessage graph = new WireMessage();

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

  /** Runs a body so many times, on the number of each turn, and stacks its results. */
  String loop(String turns, UnaryOperator<String> body) {
    WireMessage outer = graph;
    graph = new WireMessage();
    String name = "loop" + names++;
    input(declaration(name + "_turn", INT64, true));
    input(declaration(name + "_going", BOOL, true));
    output(name + "_on", name + "_going", declaration(name + "_on", BOOL, true));
    graph.message(12, declaration(body.apply(name + "_turn"), FLOAT, false));
    WireMessage attribute =
        new WireMessage().text(1, "body").message(6, graph.text(2, name)).number(20, 5);
    graph = outer;
    return node("Loop", List.of(attribute), turns, "");
  }

  private static WireMessage declaration(String name, int type, boolean scalar) {
    WireMessage tensor = new WireMessage().number(1, type);
    return new WireMessage()
        .text(1, name)
        .message(
            2,
            new WireMessage().message(1, scalar ? tensor.message(2, new WireMessage()) : tensor));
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
