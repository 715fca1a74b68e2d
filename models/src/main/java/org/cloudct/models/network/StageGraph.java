package org.cloudct.models.network;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cloudct.models.features.ViewGeometry;
import org.cloudct.models.features.VoxelGraph;

/** The layers of one stage. */
final class StageGraph<T> {
  private static final int ENCODER_WIDTH = 32;

  private final Stage stage;
  private final Layers<T> net;
  private final Map<String, T> inputs;
  private final int width;
  private final int viewWidth;
  private final int depth;
  private final boolean earth;

  StageGraph(Stage stage, NetworkConfig config, Layers<T> net, Map<String, T> inputs) {
    this.stage = stage;
    this.net = net;
    this.inputs = inputs;
    boolean small = stage == Stage.SCOUT;
    width = small ? config.width() / 2 : config.width();
    viewWidth = small ? config.viewWidth() / 3 : config.viewWidth();
    depth = small ? 1 : config.depth();
    earth = config.earth();
  }

  List<T> run() {
    T state =
        linear(
            "position.1",
            net.relu(
                linear(
                    "position.0", input("voxels"), stage == Stage.SCOUT ? width : ENCODER_WIDTH)),
            width);
    if (stage == Stage.POSTERIOR) {
      state = net.add(state, input("state"));
    }
    T camera =
        linear(
            "camera.1", net.relu(linear("camera.0", input("cameras"), ENCODER_WIDTH)), viewWidth);
    state =
        net.voxelByVoxel(
            input("patches"),
            state,
            width,
            (patches, own) ->
                net.add(linear("views", encodeViews(patches, camera, own), width), own));
    state = refine(state, 0);
    T head =
        net.relu(
            linear(
                "head.0",
                net.normalise(stage.label() + ".head.norm", state),
                stage == Stage.POSTERIOR ? 2 * width : width));
    T scores =
        linear("head.out", head, stage == Stage.POSTERIOR ? Stage.KNOTS : CoarseClasses.COUNT);
    if (earth && stage == Stage.POSTERIOR) {
      T hidden =
          net.relu(linear("water.0", net.normalise(stage.label() + ".water.norm", state), width));
      scores = net.concat(scores, linear("water.out", hidden, WaterScores.COUNT));
    }
    return List.of(state, scores);
  }

  /**
   * Filters each view's pyramid, given its camera, and pools: means by sector, and the variance.
   */
  private T encodeViews(T patches, T camera, T state) {
    T features = net.linearInViews(stage.label() + ".pyramid.0", patches, camera, viewWidth);
    int pooled = stage == Stage.SCOUT ? viewWidth : viewWidth / 2;
    if (stage != Stage.SCOUT) {
      T context =
          linear("context", net.normalise(stage.label() + ".context.norm", state), viewWidth);
      features = consume("pyramid.1", net.relu(net.add(features, context)), pooled);
    }
    return net.poolWithVariance(input("pooling"), ViewGeometry.POOLS, net.relu(features), pooled);
  }

  /** One level of the U-Net, with all coarser ones inside it. */
  private T refine(T entering, int scale) {
    T state = entering;
    // Coarse cells are few, so more blocks there widen the view at little cost.
    int blocks =
        scale == 0
            ? depth
            : earth && stage != Stage.SCOUT && scale == VoxelGraph.SCALES - 1 ? depth + 1 : 1;
    for (int b = 0; b < blocks; b++) {
      state = exchange("scale" + scale + ".before" + b, state, scale);
    }
    if (scale == VoxelGraph.SCALES - 1) {
      return state;
    }
    T coarse =
        consume(
            "scale" + scale + ".down",
            net.gather(state, width, input("children" + (scale + 1)), 8),
            width);
    T parts = linear("scale" + scale + ".up.out", refine(coarse, scale + 1), 8 * width);
    state =
        net.add(
            net.gather(net.reshape(parts, -1, width), width, input("parents" + scale), 1), state);
    for (int b = 0; b < blocks; b++) {
      state = exchange("scale" + scale + ".after" + b, state, scale);
    }
    return state;
  }

  /** A residual block in which each cell reads its six neighbours. */
  private T exchange(String name, T state, int scale) {
    T mixed =
        net.mix(
            stage.label() + "." + name,
            state,
            width,
            input("neighbours" + scale),
            VoxelGraph.TAPS,
            width * 3 / 2);
    return net.add(consume(name + ".out", net.relu(mixed), width), state);
  }

  /** Applies a layer to a tensor that nothing else needs. */
  private T consume(String name, T x, int outputs) {
    T result = linear(name, x, outputs);
    net.release(x);
    return result;
  }

  private T linear(String name, T x, int outputs) {
    return net.linear(stage.label() + "." + name, x, outputs);
  }

  private T input(String name) {
    return Objects.requireNonNull(inputs.get(name), name);
  }
}
