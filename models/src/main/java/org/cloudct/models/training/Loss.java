package org.cloudct.models.training;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.Arrays;
import org.cloudct.core.geometry.Field;
import org.cloudct.models.features.Matrix;
import org.cloudct.models.network.Bins;
import org.cloudct.models.network.CoarseClasses;
import org.cloudct.models.network.Network;
import org.cloudct.models.network.Tensors;

/** Weighted cross-entropy of every stage, plus the ranked probability score of the last. */
record Loss(TrainingConfig config, Bins bins) {
  private static final double SCOUT_WEIGHT = 0.5;
  private static final double SHAPE_WEIGHT = 0.5;
  private static final int THRESHOLDS = 60;

  /** Returns the loss summed over the voxels. */
  NDArray of(Network.Pass pass, Field truth, NDManager scope) {
    NDArray loss = scope.zeros(new Shape());
    for (int stage = 0; stage < pass.early().size(); stage++) {
      Network.Scores scores = pass.early().get(stage);
      int[] classes =
          Arrays.stream(scores.voxels())
              .map(n -> CoarseClasses.of(truth.values()[n], bins))
              .toArray();
      loss =
          loss.add(
              crossEntropy(scores.logits(), classes, scope)
                  .mul(Tensors.factor(stage == 0 ? SCOUT_WEIGHT : SHAPE_WEIGHT, scope)));
    }
    if (pass.posterior().isEmpty()) {
      return loss;
    }
    Network.Scores scores = pass.posterior().get();
    int[] classes = Arrays.stream(scores.voxels()).map(n -> bins.of(truth.values()[n])).toArray();
    loss = loss.add(crossEntropy(scores.logits(), classes, scope));
    return config.rankWeight() == 0
        ? loss
        : loss.add(
            rankedScore(scores.logits(), classes, scope)
                .mul(Tensors.factor(config.rankWeight(), scope)));
  }

  /**
   * Weighting clear voxels by w makes the best answer understate them by w. Putting that factor on
   * the scores here leaves the network itself with the true posterior.
   */
  private NDArray crossEntropy(NDArray logits, int[] classes, NDManager scope) {
    Matrix weights = Matrix.zeros(classes.length, 1);
    for (int n = 0; n < classes.length; n++) {
      weights.values()[n] = classes[n] == 0 ? (float) -config.emptyWeight() : -1;
    }
    Matrix skew = Matrix.zeros(logits.size(1));
    skew.values()[0] = (float) Math.log(config.emptyWeight());
    NDArray skewed = config.emptyWeight() == 1 ? logits : logits.add(Tensors.of(skew, scope));
    NDArray labels =
        Tensors.of(Arrays.stream(classes).asLongStream().toArray(), scope).reshape(-1, 1);
    return skewed.logSoftmax(1).gather(labels, 1).mul(Tensors.of(weights, scope)).sum();
  }

  /**
   * The squared error of the cumulative distribution, in 1/km. It is proper, and close kin to
   * epsilon.
   */
  private NDArray rankedScore(NDArray logits, int[] classes, NDManager scope) {
    int stride = Math.max(1, bins.count() / THRESHOLDS);
    int thresholds = bins.count() / stride;
    Matrix accumulate = Matrix.zeros(bins.count(), thresholds);
    Matrix target = Matrix.zeros(classes.length, thresholds);
    for (int q = 0; q < bins.count(); q++) {
      fillStep(accumulate, q, q, stride);
    }
    for (int n = 0; n < classes.length; n++) {
      fillStep(target, n, classes[n], stride);
    }
    NDArray error =
        logits.softmax(1).matMul(Tensors.of(accumulate, scope)).sub(Tensors.of(target, scope));
    return error.mul(error).sum().mul(Tensors.factor(stride * bins.width(), scope));
  }

  /** Sets a row to 1 at every threshold that is at or above a bin. */
  private static void fillStep(Matrix matrix, int row, int bin, int stride) {
    int width = (int) matrix.shape()[1];
    Arrays.fill(
        matrix.values(),
        row * width + Math.min(width, (bin + stride - 1 - stride / 2) / stride),
        (row + 1) * width,
        1);
  }
}
