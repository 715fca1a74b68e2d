package org.cloudct.core.registration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cloudct.core.Robust;
import org.cloudct.core.geometry.Vector3;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Solves for the turn of every camera and the height of every feature, robustly. Heights are
 * eliminated from the normal equations, and the prior on attitudes fixes the shift of the whole
 * field.
 */
final class BundleAdjustment {
  private static final int ROUNDS = 10;

  /**
   * A link's mismatch, and its change with the feature's height and the two cameras' six angles.
   */
  private record Equation(Link link, Vector3 gap, Vector3 byHeight, Vector3[] byAngle) {
    int unknown(int n) {
      return 3 * (n < 3 ? link.from() : link.to()) + n % 3;
    }

    Vector3 residual(double[] angles, double height) {
      Vector3 residual = gap.plus(byHeight.times(height));
      for (int n = 0; n < 6; n++) {
        residual = residual.plus(byAngle[n].times(angles[unknown(n)]));
      }
      return residual;
    }
  }

  private final List<List<Equation>> tracks;
  private final double[] heights;
  private final int size;
  private double[] angles;
  private RealMatrix covariance;

  /**
   * Solves.
   *
   * @param applied the turns that the views have had already, which the prior pulls against
   * @param sigma of the reported attitudes, radians
   */
  BundleAdjustment(
      List<LevelView> views, List<List<Link>> links, List<Vector3> applied, double sigma) {
    size = 3 * views.size();
    angles = new double[size];
    covariance = MatrixUtils.createRealMatrix(size, size);
    tracks =
        links.stream()
            .map(
                track ->
                    track.stream()
                        .map(link -> equation(views.get(link.from()), views.get(link.to()), link))
                        .toList())
            .toList();
    heights = new double[tracks.size()];
    double[] prior =
        applied.stream()
            .flatMapToDouble(turn -> DoubleStream.of(turn.x(), turn.y(), turn.z()))
            .toArray();
    for (int round = 0; round < ROUNDS; round++) {
      double[][] normal = new double[size][size];
      double[] right = new double[size];
      for (int n = 0; n < size; n++) {
        normal[n][n] = 1 / (sigma * sigma);
        right[n] = -prior[n] / (sigma * sigma);
      }
      // The tolerance narrows, so that a poor start is not mistaken for outliers.
      double tolerance = Math.max(1.5, 24.0 / (1 << round));
      for (int t = 0; t < tracks.size(); t++) {
        accumulate(t, tolerance, normal, right);
      }
      covariance = MatrixUtils.inverse(MatrixUtils.createRealMatrix(normal), 0);
      angles = covariance.operate(right);
    }
  }

  private static Equation equation(LevelView from, LevelView to, Link link) {
    Vector3[] byAngle = new Vector3[6];
    Arrays.setAll(
        byAngle, n -> n < 3 ? from.swing(link.start(), n).times(-1) : to.swing(link.end(), n - 3));
    return new Equation(
        link,
        link.end().minus(link.start()),
        from.parallax(link.start()).minus(to.parallax(link.end())),
        byAngle);
  }

  private void accumulate(int t, double tolerance, double[][] normal, double[] right) {
    List<Equation> track = tracks.get(t);
    double slope = 0;
    double curvature = 1e-12;
    for (Equation e : track) {
      slope += e.link().product(e.byHeight(), e.residual(angles, 0));
      curvature += e.link().product(e.byHeight(), e.byHeight());
    }
    heights[t] = -slope / curvature;
    double[] squares =
        track.stream()
            .mapToDouble(
                e -> {
                  Vector3 residual = e.residual(angles, heights[t]);
                  return e.link().product(residual, residual) / (tolerance * tolerance);
                })
            .toArray();
    // A feature that slides, as a cloud's outline does, misfits all along its track.
    double trust = Robust.weight(Arrays.stream(squares).average().orElseThrow());
    double[] coupling = new double[size];
    double own = 1e-12;
    double pull = 0;
    for (int n = 0; n < track.size(); n++) {
      Equation e = track.get(n);
      double weight = trust * Robust.weight(squares[n]);
      own += weight * e.link().product(e.byHeight(), e.byHeight());
      pull += weight * e.link().product(e.byHeight(), e.gap());
      for (int a = 0; a < 6; a++) {
        coupling[e.unknown(a)] += weight * e.link().product(e.byAngle()[a], e.byHeight());
        right[e.unknown(a)] -= weight * e.link().product(e.byAngle()[a], e.gap());
        for (int b = 0; b < 6; b++) {
          normal[e.unknown(a)][e.unknown(b)] +=
              weight * e.link().product(e.byAngle()[a], e.byAngle()[b]);
        }
      }
    }
    for (int a = 0; a < size; a++) {
      right[a] += coupling[a] * pull / own;
      for (int b = 0; b < size; b++) {
        normal[a][b] -= coupling[a] * coupling[b] / own;
      }
    }
  }

  /** Returns independent errors of one standard deviation, each a turn for every view. */
  List<List<Vector3>> errors() {
    RealMatrix root =
        new CholeskyDecomposition(covariance.add(covariance.transpose()).scalarMultiply(0.5), 1, -1)
            .getL();
    return IntStream.range(0, size)
        .mapToObj(root::getColumn)
        .map(
            column ->
                IntStream.range(0, size / 3)
                    .mapToObj(v -> new Vector3(column[3 * v], column[3 * v + 1], column[3 * v + 2]))
                    .toList())
        .toList();
  }

  /** Returns the further turn for a view, in radians. */
  Vector3 turn(int view) {
    return new Vector3(angles[3 * view], angles[3 * view + 1], angles[3 * view + 2]);
  }

  /** Returns the mismatch that remains in each of a view's links, m. */
  double[] residuals(int view) {
    return IntStream.range(0, tracks.size())
        .boxed()
        .flatMapToDouble(
            t ->
                tracks.get(t).stream()
                    .filter(e -> e.link().from() == view || e.link().to() == view)
                    .mapToDouble(e -> e.residual(angles, heights[t]).length()))
        .toArray();
  }

  /**
   * Returns how many features fit, within so many metres, both on their way into a view and out of
   * it. Only they tie the views on either side together: a single link fits any error along the
   * track.
   */
  int passingThrough(int view, double tolerance) {
    return (int)
        IntStream.range(0, tracks.size())
            .filter(
                t ->
                    tracks.get(t).stream()
                            .filter(
                                e ->
                                    Math.min(e.link().from(), e.link().to()) <= view
                                        && Math.max(e.link().from(), e.link().to()) >= view
                                        && e.residual(angles, heights[t]).length() < tolerance)
                            .mapToInt(e -> e.link().from() == view || e.link().to() == view ? 1 : 2)
                            .sum()
                        >= 2)
            .count();
  }
}
