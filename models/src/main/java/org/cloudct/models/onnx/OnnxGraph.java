package org.cloudct.models.onnx;

import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cloudct.core.BadInputException;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.internal.CascadeFlow;
import org.cloudct.models.internal.ShapeProfile;
import org.cloudct.models.network.Layers;
import org.cloudct.models.network.ModelFile;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.models.network.Stage;
import org.cloudct.models.network.WaterScores;

/**
 * Writes one stage as an ONNX model. A tensor is its name; the numbers are field numbers of
 * onnx.proto.
 */
public final class OnnxGraph implements Layers<String> {
  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;
  private static final int FLOAT = 1;
  private static final int INT64 = 7;
  private static final Map<String, List<String>> AXES =
      Map.of(
          "patches",
          List.of("views", "voxels", "taps"),
          "cameras",
          List.of("views", "camera_cues"),
          "pooling",
          List.of("pools", "views"),
          "voxels",
          List.of("voxels", "voxel_cues"),
          "state",
          List.of("voxels", "width"),
          "features",
          List.of("voxels", "width"),
          "scores",
          List.of("voxels", "classes"),
          "probabilities",
          List.of("voxels", "classes"),
          "entropies",
          List.of("voxels"),
          "water",
          List.of("voxels", "water_scores"));

  private final Map<String, Matrix> weights;
  private final WireMessage graph = new WireMessage();

  /** Tensors that have an axis of views. */
  private final Set<String> perView = new HashSet<>(Set.of("patches"));

  private int names;

  private OnnxGraph(Map<String, Matrix> weights) {
    this.weights = weights;
  }

  /** Returns the bytes of a stage's ONNX file. It takes any number of views and voxels. */
  public static byte[] export(ModelFile file, Stage stage) {
    OnnxGraph builder = start(file);
    List<String> results = stage.run(file.config(), builder, stage.inputs());
    builder.output("features", results.get(0));
    builder.output("scores", results.get(1));
    return builder.finish(stage);
  }

  /**
   * Returns the same stage with only the outputs that inference needs: {@code probabilities} and,
   * of the second stage, {@code features}; of the last, {@code entropies} and any {@code water}.
   */
  public static byte[] forInference(ModelFile file, Stage stage) {
    OnnxGraph builder = start(file);
    List<String> results = stage.run(file.config(), builder, stage.inputs());
    if (stage == Stage.SHAPE) {
      builder.output("features", results.get(0));
    }
    if (stage == Stage.POSTERIOR) {
      builder.posterior(results.get(1), file.config());
    } else {
      builder.output("probabilities", builder.node("Softmax", results.get(1)));
    }
    return builder.finish(stage);
  }

  private static OnnxGraph start(ModelFile file) {
    BadInputException.require(
        file.config().architecture() == NetworkConfig.Architecture.CASCADE,
        "only the cascade architecture can be written as ONNX");
    return new OnnxGraph(file.weights());
  }

  private void posterior(String scores, NetworkConfig config) {
    String logits =
        node(
            "MatMul",
            columns(scores, 0, Stage.KNOTS),
            constant(CascadeFlow.knotsToBins(config.bins())));
    String probabilities = node("Softmax", logits);
    output("probabilities", probabilities);
    output(
        "entropies",
        node(
            "Neg",
            node(
                "ReduceSum",
                List.of(integer("keepdims", 0)),
                multiply(node("LogSoftmax", logits), probabilities),
                whole(1))));
    if (config.earth()) {
      output("water", columns(scores, Stage.KNOTS, Stage.KNOTS + WaterScores.COUNT));
    }
  }

  private String columns(String x, int from, int to) {
    return node("Slice", x, whole(from), whole(to), whole(1));
  }

  private String whole(long value) {
    return constant(INT64, NumberType.LONG, new long[] {value}, 1);
  }

  private void output(String name, String tensor) {
    graph
        .message(1, new WireMessage().text(1, tensor).text(2, name).text(4, "Identity"))
        .message(12, valueInfo(name, new long[0]));
  }

  private byte[] finish(Stage stage) {
    ShapeProfile profile = new ShapeProfile(stage, weights);
    stage
        .inputs()
        .forEach(input -> graph.message(11, valueInfo(input, profile.fixedLengths(input))));
    return new WireMessage()
        .number(1, IR_VERSION)
        .text(2, "cloudct")
        .message(7, graph.text(2, stage.label()))
        .message(8, new WireMessage().number(2, OPSET))
        .toBytes();
  }

  /** Declares a tensor. An axis has a number if its length is fixed, and else a name. */
  private static WireMessage valueInfo(String name, long[] fixed) {
    WireMessage shape = new WireMessage();
    List<String> axes = AXES.getOrDefault(name, List.of(name + "_length"));
    for (int n = 0; n < axes.size(); n++) {
      shape.message(
          1,
          n < fixed.length && fixed[n] > 0
              ? new WireMessage().number(1, fixed[n])
              : new WireMessage().text(2, axes.get(n)));
    }
    WireMessage tensor =
        new WireMessage().number(1, AXES.containsKey(name) ? FLOAT : INT64).message(2, shape);
    return new WireMessage().text(1, name).message(2, new WireMessage().message(1, tensor));
  }

  @Override
  public String linear(String name, String x, int outputs) {
    String matrix = constant(transposed(name, outputs));
    String bias = constant(weight(name + ".bias"));
    if (!perView.contains(x)) {
      return node("Gemm", x, matrix, bias);
    }
    String flat =
        node(
            "Gemm",
            reshape(x, -1, weight(name + ".weight").values().length / outputs),
            matrix,
            bias);
    String result =
        node(
            "Reshape",
            flat,
            node(
                "Concat",
                List.of(integer("axis", 0)),
                node("Shape", List.of(integer("end", 2)), x),
                whole(outputs)));
    perView.add(result);
    return result;
  }

  @Override
  public String linearInViews(String name, String x, String offsets, int outputs) {
    String rows = reshape(add(offsets, constant(weight(name + ".bias"))), -1, 1, outputs);
    String shared = node("Expand", constant(transposed(name, outputs)), node("Shape", rows));
    return node("MatMul", x, node("Concat", List.of(integer("axis", 1)), shared, rows));
  }

  private Matrix transposed(String name, int outputs) {
    Matrix stored = weight(name + ".weight");
    int inputs = stored.values().length / outputs;
    Matrix transposed = Matrix.zeros(inputs, outputs);
    for (int n = 0; n < stored.values().length; n++) {
      transposed.values()[n % inputs * outputs + n / inputs] = stored.values()[n];
    }
    return transposed;
  }

  @Override
  public String normalise(String name, String x) {
    return node(
        "LayerNormalization",
        x,
        constant(weight(name + ".scale")),
        constant(weight(name + ".offset")));
  }

  @Override
  public String relu(String x) {
    return node("Relu", x);
  }

  @Override
  public String add(String x, String y) {
    return node("Add", x, y);
  }

  @Override
  public String subtract(String x, String y) {
    return node("Sub", x, y);
  }

  @Override
  public String multiply(String x, String y) {
    return node("Mul", x, y);
  }

  @Override
  public String concat(String x, String y) {
    return node("Concat", List.of(integer("axis", -1)), x, y);
  }

  @Override
  public String reshape(String x, long... shape) {
    String result = node("Reshape", x, constant(INT64, NumberType.LONG, shape, shape.length));
    perView.remove(result);
    return result;
  }

  @Override
  public String gather(String x, int width, String rows, int taps) {
    return reshape(
        node(
            "Gather",
            node("Concat", List.of(integer("axis", 0)), constant(Matrix.zeros(1, width)), x),
            rows),
        -1,
        (long) taps * width);
  }

  @Override
  public String pool(String poolWeights, int pools, String x, int width) {
    String pooled = reshape(node("MatMul", poolWeights, reshape(x, 0, -1)), pools, -1, width);
    return reshape(
        node("Transpose", List.of(integers("perm", 1, 0, 2)), pooled), -1, (long) pools * width);
  }

  @Override
  public String meanOverViews(String x) {
    String result = node("ReduceMean", List.of(integers("axes", 0), integer("keepdims", 0)), x);
    perView.remove(result);
    return result;
  }

  @Override
  public void release(String x) {
    // The runtime plans its own memory.
  }

  private Matrix weight(String name) {
    Matrix matrix = weights.get(name);
    if (matrix == null) {
      throw new BadInputException("the model lacks weights " + name);
    }
    return matrix;
  }

  private String node(String operation, String... inputs) {
    return node(operation, List.of(), inputs);
  }

  private String node(String operation, List<WireMessage> attributes, String... inputs) {
    String output = "t" + names++;
    WireMessage node = new WireMessage();
    for (String input : inputs) {
      node.text(1, input);
    }
    attributes.forEach(attribute -> node.message(5, attribute));
    graph.message(1, node.text(2, output).text(4, operation));
    if (perView.contains(inputs[0])) {
      perView.add(output);
    }
    return output;
  }

  private String constant(Matrix matrix) {
    return constant(FLOAT, NumberType.FLOAT, matrix.values(), matrix.shape());
  }

  private String constant(int code, NumberType type, Object values, long... shape) {
    String name = "c" + names++;
    WireMessage tensor = new WireMessage();
    for (long length : shape) {
      tensor.number(1, length);
    }
    graph.message(
        5,
        tensor
            .number(2, code)
            .text(8, name)
            .bytes(9, type.toBytes(values, ByteOrder.LITTLE_ENDIAN)));
    return name;
  }

  private static WireMessage integer(String name, long value) {
    return new WireMessage().text(1, name).number(3, value).number(20, 2);
  }

  private static WireMessage integers(String name, long... values) {
    WireMessage attribute = new WireMessage().text(1, name).number(20, 7);
    for (long value : values) {
      attribute.number(8, value);
    }
    return attribute;
  }
}
