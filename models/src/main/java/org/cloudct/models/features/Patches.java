package org.cloudct.models.features;

import java.util.stream.IntStream;
import org.cloudct.core.carving.Contrast;
import org.cloudct.core.carving.GridProjection;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Pixel;
import org.cloudct.core.geometry.Vector3;

/** The image pyramid of every view, sampled around the projections of a hull's voxels. */
public final class Patches {
  /** Numbers that say how well the views agree at a voxel. */
  static final int AGREEMENT_CUES = 6;

  /**
   * After a patch's taps: 1 if the view missed the voxel, two cues for its line of sight, any of
   * the clear picture, and a constant 1.
   */
  static final int EXTRA = 4;

  /** Where the clear picture is read, in voxels along the two axes. Its doubt follows. */
  private static final float[][] CLEAR_TAPS = {
    {0, 0}, {-0.8f, 0}, {0.8f, 0}, {0, -0.8f}, {0, 0.8f}
  };

  private final Matrix matrix;
  private final int taps;
  private final int clearTaps;
  private final int voxels;
  private final int views;
  private final int width;
  private final int finestTaps;
  private final Matrix agreement;
  private final Places places;

  public Patches(Hull hull, ViewGeometry geometry, PatchLayout layout) {
    this(hull, geometry, layout, false);
  }

  /** Samples the images and, if asked, the clear pictures. */
  public Patches(Hull hull, ViewGeometry geometry, PatchLayout layout, boolean clearPictures) {
    taps = layout.taps();
    clearTaps = !clearPictures ? 0 : layout == PatchLayout.SMALL ? 1 : CLEAR_TAPS.length;
    voxels = hull.size();
    places = Places.of(hull);
    views = geometry.views().size();
    width = taps + EXTRA + (clearPictures ? clearTaps + 1 : 0);
    finestTaps = layout.squares().get(0).taps();
    matrix = Matrix.zeros(views, voxels, width);
    for (int v = 0; v < views; v++) {
      sample(hull, geometry, layout, v);
    }
    borrowWhereUnseen();
    agreement = agreement();
  }

  private void sample(Hull hull, ViewGeometry geometry, PatchLayout layout, int view) {
    Grid grid = hull.grid();
    Contrast image = geometry.views().get(view);
    GridProjection projection = new GridProjection(grid, image.camera());
    Pixel first =
        step(grid, image.camera(), geometry.orientation().first().times(grid.spacing().x()));
    Pixel second =
        step(grid, image.camera(), geometry.orientation().second().times(grid.spacing().y()));
    float[] cols = new float[voxels];
    float[] rows = new float[voxels];
    float[] out = matrix.values();
    for (int n = 0; n < voxels; n++) {
      cols[n] = (float) projection.col(places.i()[n], places.j()[n], places.k()[n]);
      rows[n] = (float) projection.row(places.i()[n], places.j()[n], places.k()[n]);
    }
    Plane plane = image.excess();
    int tap = 0;
    for (PatchLayout.Square square : layout.squares()) {
      plane = square.level() == 0 ? plane : plane.halved();
      float shrink = 1f / (1 << square.level());
      int side = 2 * square.reach() + 1;
      float[] across = new float[square.taps()];
      float[] down = new float[square.taps()];
      for (int t = 0; t < across.length; t++) {
        int a = t % side - square.reach();
        int b = t / side - square.reach();
        across[t] = (float) (a * first.col() + b * second.col()) * square.step() * shrink;
        down[t] = (float) (a * first.row() + b * second.row()) * square.step() * shrink;
      }
      int[] fineAcross =
          IntStream.range(0, across.length).map(t -> Math.round(across[t] * Plane.FINE)).toArray();
      int[] fineDown =
          IntStream.range(0, down.length).map(t -> Math.round(down[t] * Plane.FINE)).toArray();
      float reach =
          Math.max(
                  Math.abs(across[0]) + Math.abs(across[side - 1]),
                  Math.abs(down[0]) + Math.abs(down[side - 1]))
              + 0.01f;
      for (int n = 0; n < voxels; n++) {
        float col = cols[n] * shrink;
        float row = rows[n] * shrink;
        boolean inside =
            col > reach
                && row > reach
                && col + reach < plane.width() - 1
                && row + reach < plane.height() - 1;
        int at = start(view, n) + tap;
        if (inside) {
          plane.sampleInside(
              (int) (col * Plane.FINE + 0.5f),
              (int) (row * Plane.FINE + 0.5f),
              fineAcross,
              fineDown,
              out,
              at);
        } else {
          for (int t = 0; t < across.length; t++) {
            out[at + t] = plane.sample(col + across[t], row + down[t]);
          }
        }
      }
      tap += across.length;
    }
    // One plain pass, which the compiler vectorises.
    for (int at = start(view, 0), end = start(view + 1, 0); at < end; at++) {
      out[at] = compress(out[at]);
    }
    for (int n = 0; n < voxels; n++) {
      out[start(view, n) + taps] =
          image.evidence(cols[n], rows[n]) == Contrast.Evidence.UNSEEN ? 1 : 0;
      out[start(view, n) + width - 1] = 1;
    }
    for (int n = 0; n < voxels && clearTaps > 0; n++) {
      int at = start(view, n) + taps + EXTRA - 1;
      float centre = image.clearReflectance(cols[n], rows[n]);
      out[at] = 8 * ((float) Math.sqrt(centre > 0 ? centre : 0) - 0.25f);
      for (int t = 1; t < clearTaps; t++) {
        float[] offset = CLEAR_TAPS[t];
        out[at + t] =
            15
                * (image.clearReflectance(
                        cols[n] + (float) (offset[0] * first.col() + offset[1] * second.col()),
                        rows[n] + (float) (offset[0] * first.row() + offset[1] * second.row()))
                    - centre);
      }
      out[at + clearTaps] = 12 * (float) Math.sqrt(image.doubt(cols[n], rows[n])) - 0.4f;
    }
  }

  /** Linear near the noise and a square root above it, so faint and bright cloud both count. */
  public static float compress(float excess) {
    return 2.5f * excess / (float) Math.sqrt(Math.abs(excess) + 0.02f);
  }

  private static Pixel step(Grid grid, Camera camera, Vector3 offset) {
    return camera.project(grid.centre().plus(offset)).minus(camera.project(grid.centre()));
  }

  /** A view that did not see a voxel takes the taps of the nearest one that did. */
  private void borrowWhereUnseen() {
    float[] values = matrix.values();
    for (int v = 0; v < views; v++) {
      for (int n = 0; n < voxels; n++) {
        for (int d = 1; d < 2 * views && values[start(v, n) + taps] > 0; d++) {
          int other = v + (d % 2 == 1 ? (d + 1) / 2 : -d / 2);
          if (other >= 0 && other < views && values[start(other, n) + taps] == 0) {
            System.arraycopy(values, start(other, n), values, start(v, n), taps);
            break;
          }
        }
      }
    }
  }

  private int start(int view, int voxel) {
    return (view * voxels + voxel) * width;
  }

  /**
   * Sets the cues of a view's lines of sight: how much cloud is thought to lie before and behind.
   */
  void setSightLines(int view, RayDepths depths) {
    for (int n = 0; n < voxels; n++) {
      matrix.values()[start(view, n) + taps + 1] = RayDepths.compress(depths.before()[n]);
      matrix.values()[start(view, n) + taps + 2] = RayDepths.compress(depths.behind()[n]);
    }
  }

  /** Writes each voxel's agreement cues into the first columns of its row. */
  void writeAgreement(Matrix cues) {
    for (int n = 0; n < voxels; n++) {
      System.arraycopy(
          agreement.values(),
          n * AGREEMENT_CUES,
          cues.values(),
          n * (int) cues.shape()[1],
          AGREEMENT_CUES);
    }
  }

  private Matrix agreement() {
    Matrix cues = Matrix.zeros(voxels, AGREEMENT_CUES);
    float[] values = matrix.values();
    for (int n = 0; n < voxels; n++) {
      float lowest = Float.MAX_VALUE;
      float next = Float.MAX_VALUE;
      float highest = -Float.MAX_VALUE;
      float sum = 0;
      float change = 0;
      float shift = 0;
      for (int v = 0; v < views; v++) {
        float centre = values[start(v, n) + finestTaps / 2];
        next = Math.min(next, Math.max(lowest, centre));
        lowest = Math.min(lowest, centre);
        highest = Math.max(highest, centre);
        sum += centre;
        float total = 0;
        for (int t = 0, at = start(v, n), end = v > 0 ? finestTaps : 0; t < end; t++) {
          float difference = values[at + t] - values[at + t - voxels * width];
          total += difference;
          change += difference * difference;
        }
        shift += total * total / finestTaps;
      }
      cues.put(
          n * AGREEMENT_CUES,
          2 * lowest,
          2 * Math.min(next, highest),
          highest,
          sum / views,
          5 * Math.sqrt(Math.abs(change - shift) / (finestTaps * views)),
          5 * Math.sqrt(shift / (finestTaps * views)));
    }
    return cues;
  }

  /** Returns the share of the views that missed a voxel. */
  float missed(int voxel) {
    float sum = 0;
    for (int v = 0; v < views; v++) {
      sum += matrix.values()[start(v, voxel) + taps];
    }
    return sum / views;
  }

  Places places() {
    return places;
  }

  /** Returns (view, voxel, number). */
  public Matrix matrix() {
    return matrix;
  }
}
