package org.cloudct.core.registration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cloudct.core.Robust;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;

/**
 * Co-registers views: a coarse alignment, then rounds of feature tracking and bundle adjustment.
 *
 * @param sigmaDegrees how far reported attitudes are thought to be off, on each axis
 */
public record Registrar(double sigmaDegrees) {
  /** Height of the plane on which views are compared, m. */
  private static final double PLANE = 900;

  private static final int FEWEST_LINKS = 10;
  private static final double WORST_RESIDUAL_PIXELS = 1.5;

  /**
   * Corrections smaller than this may be the method's own error, and would spoil good attitudes.
   */
  private static final double SMALLEST_CORRECTION_PIXELS = 0.7;

  /** Samples by which views may be off in each round. */
  private static final int[] SLACK = {3, 1};

  /** One view on its way to being registered. */
  private record Member(LevelView reported, Vector3 turn, double residualPixels) {
    LevelView corrected() {
      return reported.turned(turn);
    }
  }

  /** Returns the corrections, or nothing if most views share too few features to tell. */
  public Optional<Registration> register(List<Exposure> exposures, Grid grid) {
    if (exposures.size() < 2) {
      return Optional.empty();
    }
    Vector3 centre = new Vector3(grid.centre().x(), grid.centre().y(), PLANE);
    List<Exposure> ordered = alongTrack(exposures, centre);
    double pixelSize =
        exposures.stream()
            .mapToDouble(
                e -> e.camera().position().minus(centre).length() / e.camera().focalLength())
            .min()
            .orElseThrow();
    List<LevelView> views = ordered.stream().map(e -> new LevelView(e.view(), PLANE)).toList();
    List<Member> members =
        new CoarseAlignment(
                views, ordered.stream().map(Exposure::background).toList(), centre, pixelSize)
            .turns().entrySet().stream()
                .map(entry -> new Member(views.get(entry.getKey()), entry.getValue(), 0))
                .toList();
    boolean wide = grid.areaKm2() > 50;
    for (int round = wide ? -1 : 0;
        round < SLACK.length && 2 * members.size() > exposures.size();
        round++) {
      // A wide frame is aligned only to a large cell, so it takes a first round with large patches.
      members =
          refine(
              members,
              pixelSize,
              round < 0 ? 3 : 1.1,
              round < 0 ? 4 : SLACK[round],
              round < SLACK.length - 1 ? 30 : wide ? 120 : 80);
    }
    return 2 * members.size() > exposures.size()
        ? Optional.of(conclude(members, grid, centre))
        : Optional.empty();
  }

  private List<Member> refine(
      List<Member> members, double pixelSize, double stepPixels, int slack, int features) {
    List<LevelView> views = members.stream().map(Member::corrected).toList();
    // Large turns so far show that the attitudes are worse than was thought.
    double sigma =
        Math.max(
            Math.toRadians(sigmaDegrees),
            Robust.median(members.stream().mapToDouble(m -> m.turn().length())) / 1.5);
    BundleAdjustment solution =
        new BundleAdjustment(
            views,
            new FeatureTracker(views, stepPixels * pixelSize).tracks(features, slack),
            members.stream().map(Member::turn).toList(),
            sigma);
    List<Member> kept = new ArrayList<>();
    for (int v = 0; v < members.size(); v++) {
      double[] residuals = solution.residuals(v);
      double residual = Robust.median(Arrays.stream(residuals)) / pixelSize;
      if (residuals.length >= FEWEST_LINKS && residual < WORST_RESIDUAL_PIXELS * stepPixels) {
        kept.add(
            new Member(
                members.get(v).reported(), members.get(v).turn().plus(solution.turn(v)), residual));
      }
    }
    return kept;
  }

  private Registration conclude(List<Member> members, Grid grid, Vector3 centre) {
    List<Camera> reported = members.stream().map(m -> m.reported().camera()).toList();
    FieldShift freedom = new FieldShift(reported, centre);
    double pixels =
        freedom.mismatch(
            members.stream().map(m -> m.corrected().camera()).toList(), grid.corners());
    boolean needed = pixels > SMALLEST_CORRECTION_PIXELS;
    // Large corrections show that the attitudes are worse than was thought.
    double sigma =
        Math.max(
            Math.toRadians(sigmaDegrees), pixels / reported.get(0).focalLength() / Math.sqrt(2));
    return new Registration(
        members.stream()
            .map(
                m ->
                    new Registration.Correction(
                        m.reported().view().satellite(),
                        needed ? m.turn() : Vector3.ZERO,
                        1,
                        m.residualPixels(),
                        true))
            .toList(),
        freedom.sigma(sigma),
        Vector3.ZERO);
  }

  /** Sorts views from one end of the string to the other. */
  private static List<Exposure> alongTrack(List<Exposure> exposures, Vector3 centre) {
    Function<Exposure, Vector3> direction = e -> e.camera().directionFrom(centre);
    Vector3 end =
        exposures.stream()
            .map(direction)
            .min(Comparator.comparingDouble(d -> d.z() + 1e-6 * d.x() + 1e-7 * d.y()))
            .orElseThrow();
    return exposures.stream()
        .sorted(Comparator.comparingDouble(e -> -direction.apply(e).dot(end)))
        .toList();
  }
}
