package org.cloudct.models.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.product.Scores;
import org.cloudct.models.features.Guess;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.features.PatchLayout;
import org.cloudct.models.features.Patches;
import org.cloudct.models.features.ViewGeometry;
import org.cloudct.models.features.VoxelCues;
import org.cloudct.models.features.VoxelGraph;

/** The three stages in turn, with the geometry between them computed from each one's guess. */
public final class Cascade implements Network {
  /** Voxels less likely than this to be cloud, in the scout's eyes, are carved away. */
  private static final float LEAST_CLOUDINESS = 0.03f;

  /** Executes a stage. */
  @FunctionalInterface
  public interface Runner {
    NDList run(Stage stage, NDList inputs, NDManager scope);
  }

  private final Bins bins;
  private final Runner runner;
  private final boolean earth;
  private final Matrix knotsToBins;

  /** Makes a cascade for matte ground. */
  public Cascade(Bins bins, Runner runner) {
    this(bins, false, runner);
  }

  public Cascade(NetworkConfig config, Runner runner) {
    this(config.bins(), config.earth(), runner);
  }

  private Cascade(Bins bins, boolean earth, Runner runner) {
    this.earth = earth;
    this.bins = bins;
    this.runner = runner;
    knotsToBins = knotsToBins(bins);
  }

  /**
   * Bin 0 has a knot of its own; the rest interpolate knots that are evenly spaced in the root of
   * extinction.
   */
  private static Matrix knotsToBins(Bins bins) {
    Matrix matrix = Matrix.zeros(Stage.KNOTS, bins.count());
    matrix.values()[0] = 1;
    for (int q = 1; q < bins.count(); q++) {
      double place = 1 + (Math.sqrt(q) - 1) / (Math.sqrt(bins.count()) - 1) * (Stage.KNOTS - 2);
      int knot = (int) place;
      matrix.values()[knot * bins.count() + q] = (float) (knot + 1 - place);
      matrix.values()[(knot + 1) * bins.count() + q] = (float) (place - knot);
    }
    return matrix;
  }

  @Override
  public Pass run(Hull hull, Request request, NDManager scope) {
    ViewGeometry geometry = new ViewGeometry(hull);
    NDArray scouted =
        runner
            .run(
                Stage.SCOUT,
                new Inputs(hull, geometry, PatchLayout.SMALL, request, scope)
                    .given(Guess.even(hull.size())),
                scope)
            .get(1);
    Guess first = guess(scouted);
    int[] rows =
        IntStream.range(0, hull.size())
            .filter(n -> first.cloudiness()[n] >= LEAST_CLOUDINESS)
            .toArray();
    Hull kept = hull.withVoxels(Arrays.stream(rows).map(n -> hull.voxels()[n]).toArray());
    if (Arrays.stream(kept.voxels()).noneMatch(request.wanted())) {
      return new Pass(List.of(new Scores(hull.voxels(), scouted)), Optional.empty());
    }

    Inputs inputs = new Inputs(kept, geometry, PatchLayout.PYRAMID, request, scope);
    NDList shaped = runner.run(Stage.SHAPE, inputs.given(first.select(rows)), scope);
    NDList last = inputs.given(guess(shaped.get(1)));
    last.add(shaped.get(0));
    NDArray scores = runner.run(Stage.POSTERIOR, last, scope).get(1);
    NDArray logits =
        (earth ? scores.get(":, :" + Stage.KNOTS) : scores).matMul(Tensors.of(knotsToBins, scope));
    return new Pass(
        List.of(new Scores(hull.voxels(), scouted), new Scores(kept.voxels(), shaped.get(1))),
        Optional.of(new Scores(kept.voxels(), logits)),
        earth ? Optional.of(scores.get(":, " + Stage.KNOTS + ":")) : Optional.empty());
  }

  private Guess guess(NDArray logits) {
    return CoarseClasses.guess(logits.softmax(1).toFloatArray(), bins);
  }

  /** The inputs for one set of voxels, of which only the cues depend on the guess. */
  private final class Inputs {
    private final Hull hull;
    private final ViewGeometry geometry;
    private final Patches patches;
    private final NDList tables = new NDList();
    private final NDManager scope;

    Inputs(Hull hull, ViewGeometry geometry, PatchLayout layout, Request request, NDManager scope) {
      this.hull = hull;
      this.geometry = geometry;
      this.scope = scope;
      patches = new Patches(hull, geometry, layout, earth);
      VoxelGraph graph = VoxelGraph.of(hull, geometry.orientation(), request.phase());
      Stream.of(graph.neighbours(), graph.children(), graph.parents())
          .flatMap(List::stream)
          .forEach(table -> tables.add(Tensors.of(table, scope)));
    }

    NDList given(Guess guess) {
      Matrix cues = VoxelCues.compute(hull, geometry, patches, guess, earth);
      NDList inputs = new NDList();
      Stream.of(patches.matrix(), geometry.cameras(), geometry.pooling(), cues)
          .forEach(matrix -> inputs.add(Tensors.of(matrix, scope)));
      return inputs.addAll(tables);
    }
  }
}
