package org.cloudct.core.registration;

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
  private static final class Equation {
    /** After the six angles, the places of the change with height and of the mismatch. */
    static final int HEIGHT = 6;

    static final int GAP = 7;
    static final int TERMS = 8;

    final Link link;
    final int[] unknowns = new int[HEIGHT];

    /** Of every two terms, under the link's inverse covariance. */
    final double[][] products = new double[TERMS][TERMS];

    private final Vector3[] terms = new Vector3[TERMS];

    Equation(LevelView from, LevelView to, Link link) {
      this.link = link;
      for (int n = 0; n < HEIGHT; n++) {
        unknowns[n] = 3 * (n < 3 ? link.from() : link.to()) + n % 3;
        terms[n] = n < 3 ? from.swing(link.start(), n).times(-1) : to.swing(link.end(), n - 3);
      }
      terms[HEIGHT] = from.parallax(link.start()).minus(to.parallax(link.end()));
      terms[GAP] = link.end().minus(link.start());
      for (int a = 0; a < TERMS; a++) {
        for (int b = 0; b < TERMS; b++) {
          products[a][b] = link.product(terms[a], terms[b]);
        }
      }
    }

    Vector3 residual(double[] angles, double height) {
      double x = terms[GAP].x() + height * terms[HEIGHT].x();
      double y = terms[GAP].y() + height * terms[HEIGHT].y();
      for (int n = 0; n < HEIGHT; n++) {
        x += angles[unknowns[n]] * terms[n].x();
        y += angles[unknowns[n]] * terms[n].y();
      }
      return new Vector3(x, y, 0);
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
                        .map(
                            link ->
                                new Equation(views.get(link.from()), views.get(link.to()), link))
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

  private void accumulate(int t, double tolerance, double[][] normal, double[] right) {
    List<Equation> track = tracks.get(t);
    double slope = 0;
    double curvature = 1e-12;
    for (Equation e : track) {
      double[] byHeight = e.products[Equation.HEIGHT];
      slope += byHeight[Equation.GAP];
      for (int a = 0; a < Equation.HEIGHT; a++) {
        slope += byHeight[a] * angles[e.unknowns[a]];
      }
      curvature += byHeight[Equation.HEIGHT];
    }
    heights[t] = -slope / curvature;
    double[] squares = new double[track.size()];
    double total = 0;
    for (int n = 0; n < squares.length; n++) {
      Vector3 residual = track.get(n).residual(angles, heights[t]);
      squares[n] = track.get(n).link.product(residual, residual) / (tolerance * tolerance);
      total += squares[n];
    }
    // A feature that slides, as a cloud's outline does, misfits all along its track.
    double trust = Robust.weight(total / squares.length);
    double[] coupling = new double[size];
    double own = 1e-12;
    double pull = 0;
    for (int n = 0; n < track.size(); n++) {
      Equation e = track.get(n);
      double weight = trust * Robust.weight(squares[n]);
      own += weight * e.products[Equation.HEIGHT][Equation.HEIGHT];
      pull += weight * e.products[Equation.HEIGHT][Equation.GAP];
      for (int a = 0; a < Equation.HEIGHT; a++) {
        double[] products = e.products[a];
        double[] row = normal[e.unknowns[a]];
        coupling[e.unknowns[a]] += weight * products[Equation.HEIGHT];
        right[e.unknowns[a]] -= weight * products[Equation.GAP];
        for (int b = 0; b < Equation.HEIGHT; b++) {
          row[e.unknowns[b]] += weight * products[b];
        }
      }
    }
    for (int a = 0; a < size; a++) {
      double share = coupling[a] / own;
      double[] row = normal[a];
      right[a] += share * pull;
      for (int b = 0; b < size && share != 0; b++) {
        row[b] -= share * coupling[b];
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
                    .filter(e -> e.link.from() == view || e.link.to() == view)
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
                                    Math.min(e.link.from(), e.link.to()) <= view
                                        && Math.max(e.link.from(), e.link.to()) >= view
                                        && e.residual(angles, heights[t]).length() < tolerance)
                            .mapToInt(e -> e.link.from() == view || e.link.to() == view ? 1 : 2)
                            .sum()
                        >= 2)
            .count();
  }
}
