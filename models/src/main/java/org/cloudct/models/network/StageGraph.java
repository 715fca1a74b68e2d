package org.cloudct.models.network;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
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
        refine(
            net.cellByCell(
                Stream.of("voxels", "patches", "state")
                    .filter(stage.inputs()::contains)
                    .map(this::input)
                    .toList(),
                width,
                this::encode),
            0);
    int scores =
        stage != Stage.POSTERIOR
            ? CoarseClasses.COUNT
            : Stage.KNOTS + (earth ? WaterScores.COUNT : 0);
    return List.of(state, net.cellByCell(List.of(state), scores, some -> score(some.get(0))));
  }

  /** Takes some voxels' cues, their patches and, in the last stage, their earlier features. */
  private T encode(List<T> some) {
    T state =
        linear(
            "position.1",
            net.relu(
                linear("position.0", some.get(0), stage == Stage.SCOUT ? width : ENCODER_WIDTH)),
            width);
    if (stage == Stage.POSTERIOR) {
      state = net.add(state, some.get(2));
    }
    T camera =
        linear(
            "camera.1", net.relu(linear("camera.0", input("cameras"), ENCODER_WIDTH)), viewWidth);
    return net.add(linear("views", encodeViews(some.get(1), camera, state), width), state);
  }

  private T score(T state) {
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
    return scores;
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
    state = withCoarser(state, scale);
    for (int b = 0; b < blocks; b++) {
      state = exchange("scale" + scale + ".after" + b, state, scale);
    }
    return state;
  }

  private T withCoarser(T state, int scale) {
    T coarse =
        net.cellByCell(
            List.of(input("children" + (scale + 1))),
            width,
            some ->
                consume(
                    "scale" + scale + ".down", net.gather(state, width, some.get(0), 8), width));
    T parts =
        net.reshape(
            linear("scale" + scale + ".up.out", refine(coarse, scale + 1), 8 * width), -1, width);
    return net.cellByCell(
        List.of(state, input("parents" + scale)),
        width,
        some -> net.add(net.gather(parts, width, some.get(1), 1), some.get(0)));
  }

  /** A residual block in which each cell reads its six neighbours. */
  private T exchange(String name, T state, int scale) {
    return net.cellByCell(
        List.of(state, input("neighbours" + scale)),
        width,
        some -> {
          T mixed =
              net.mix(
                  stage.label() + "." + name,
                  state,
                  width,
                  some.get(1),
                  VoxelGraph.TAPS,
                  width * 3 / 2);
          return net.add(consume(name + ".out", net.relu(mixed), width), some.get(0));
        });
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
