package org.cloudct.core.carving;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.surface.Terrain;

/**
 * Carves by each view's difference from its clear picture, in either direction: cloud brightens a
 * dark sea, and dims glint or sand. Where it may do neither, a clear pixel counts for less.
 */
public final class DifferenceCarver {
  /** A pixel's vote: a weight for clear air up to this, or one of the two marks below. */
  private static final int SURELY_CLEAR = 10;

  private static final byte UNSEEN = -1;
  private static final byte DIFFERS = -2;

  /** Share of the views that may show clear air: thin cloud can match it by chance. */
  private static final double CLEAR_SHARE = 0.22;

  /** The same between views that are minutes apart, in which cloud grows and dissolves. */
  private static final double CHANGING_CLEAR_SHARE = 0.45;

  private static final double DIFFERING_SHARE = 0.25;
  private static final int FEWEST_VIEWS = 3;

  /** The views of a voxel must span this share of the angle that all the views span. */
  private static final double LEAST_SPAN = 0.4;

  /** Thin cloud shows well against reflectances up to the first, and badly from the second. */
  private static final double DARK_SURFACE = 0.075;

  private static final double BRIGHT_SURFACE = 0.15;

  /** Share of the light that a lens may spread around bright cloud, and how far, in pixels. */
  private static final float HALO = 0.05f;

  private static final double HALO_WIDTH = 10;

  /** The same for its blur, with that of the smoothing. */
  private static final float BLUR = 0.08f;

  private static final double BLUR_WIDTH = 2;

  /** The least reflectance of the air alone. */
  private static final double AIR = 0.018;

  /** A pixel that could miss this much reflectance says little. */
  private static final double FAINT_CLOUD = 0.012;

  private final Ballot[] ballots;
  private final double leastSpan;
  private final double clearShare;

  /** One view's votes, and how far it leans along the track, in radians. */
  private record Ballot(
      GridProjection projection, int width, int height, byte[] votes, double lean) {
    int vote(int i, int j, int k) {
      double col = projection.col(i, j, k) + 0.5;
      double row = projection.row(i, j, k) + 0.5;
      return col > 0 && row > 0 && col < width && row < height
          ? votes[((int) row) * width + (int) col]
          : UNSEEN;
    }
  }

  private enum Verdict {
    CLEAR,
    KEPT,
    UNSEEN
  }

  private DifferenceCarver(Grid grid, List<Contrast> views) {
    List<Vector3> directions =
        views.stream().map(view -> view.camera().directionFrom(grid.centre())).toList();
    Vector3 end =
        directions.stream().min(Comparator.comparingDouble(Vector3::z)).orElse(Vector3.UP);
    ballots =
        IntStream.range(0, views.size())
            .mapToObj(
                v -> {
                  Camera camera = views.get(v).camera();
                  return new Ballot(
                      new GridProjection(grid, camera),
                      camera.width(),
                      camera.height(),
                      votes(views.get(v)),
                      Math.acos(Math.min(1, end.dot(directions.get(v)))));
                })
            .toArray(Ballot[]::new);
    clearShare =
        views.stream().anyMatch(view -> view.camera().scan().isPresent())
            ? CHANGING_CLEAR_SHARE
            : CLEAR_SHARE;
    leastSpan = LEAST_SPAN * Arrays.stream(ballots).mapToDouble(Ballot::lean).max().orElse(0);
  }

  /** Returns the voxels above the ground that may hold cloud. */
  public static Hull carve(Grid grid, SunPosition sun, List<Exposure> exposures, Terrain terrain) {
    List<Contrast> views = exposures.stream().map(exposure -> new Contrast(exposure, sun)).toList();
    DifferenceCarver carver = new DifferenceCarver(grid, views);
    // A few shadows place even ground too loosely to carve by.
    boolean mapped = exposures.stream().anyMatch(exposure -> exposure.clear().isPresent());
    float[] ground = terrain.under(grid);
    IntStream.Builder kept = IntStream.builder();
    BitSet unseen = new BitSet();
    for (int k = 0, index = 0; k < grid.nz(); k++) {
      double height = grid.point(0, 0, k).z();
      for (int j = 0; j < grid.ny(); j++) {
        for (int i = 0; i < grid.nx(); i++, index++) {
          Verdict verdict =
              mapped && height < ground[j * grid.nx() + i] ? Verdict.CLEAR : carver.judge(i, j, k);
          if (verdict == Verdict.KEPT) {
            kept.add(index);
          } else if (verdict == Verdict.UNSEEN) {
            unseen.set(index);
          }
        }
      }
    }
    return new Hull(grid, sun, views, kept.build().toArray(), unseen, terrain);
  }

  private static byte[] votes(Contrast view) {
    float[] difference = view.difference().values();
    float[] halo = view.difference().blurred(HALO_WIDTH).values();
    float[] blur = view.difference().blurred(BLUR_WIDTH).values();
    int width = view.camera().width();
    byte[] votes = new byte[difference.length];
    for (int row = 0, p = 0; p < votes.length; row++) {
      for (int col = 0; col < width; col++, p++) {
        Contrast.Evidence evidence = view.evidence(p);
        float threshold =
            view.threshold(p)
                + (halo[p] > 0 ? HALO * halo[p] : 0)
                + (blur[p] > 0 ? BLUR * blur[p] : 0);
        float clear = view.clearReflectance(col, row);
        double brightness = (clear - DARK_SURFACE) / (BRIGHT_SURFACE - DARK_SURFACE);
        if (evidence == Contrast.Evidence.UNSEEN) {
          votes[p] = UNSEEN;
        } else if (difference[p] > threshold || (difference[p] < -threshold && brightness > 0.2)) {
          votes[p] = DIFFERS;
        } else {
          // A shadow, or ground that is not known, may hide all the light that is not the air's.
          double hidden =
              evidence == Contrast.Evidence.DARK ? clear + difference[p] - AIR : view.threshold(p);
          double sureness = brightness < 0 ? 1 : brightness > 1 ? 0.3 : 1 - 0.7 * brightness;
          votes[p] =
              (byte)
                  (0.5
                      + SURELY_CLEAR
                          * sureness
                          * (hidden > FAINT_CLOUD ? FAINT_CLOUD / hidden : 1));
        }
      }
    }
    return votes;
  }

  private Verdict judge(int i, int j, int k) {
    int mostClear = (int) (SURELY_CLEAR * clearShare * ballots.length);
    int seen = 0;
    int clear = 0;
    int differing = 0;
    double first = Math.PI;
    double last = 0;
    for (Ballot ballot : ballots) {
      int vote = ballot.vote(i, j, k);
      if (vote != UNSEEN) {
        clear += vote > 0 ? vote : 0;
        if (clear > mostClear) {
          return Verdict.CLEAR;
        }
        seen++;
        differing += vote == DIFFERS ? 1 : 0;
        first = ballot.lean() < first ? ballot.lean() : first;
        last = ballot.lean() > last ? ballot.lean() : last;
      }
    }
    if (seen == 0 || seen < Math.min(FEWEST_VIEWS, ballots.length) || last - first < leastSpan) {
      return Verdict.UNSEEN;
    }
    return clear <= SURELY_CLEAR * clearShare * seen && differing >= DIFFERING_SHARE * seen
        ? Verdict.KEPT
        : Verdict.CLEAR;
  }
}
