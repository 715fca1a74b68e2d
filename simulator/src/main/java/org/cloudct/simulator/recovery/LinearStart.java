package org.cloudct.simulator.recovery;

import java.util.Arrays;
import java.util.List;
import org.cloudct.core.Robust;
import org.cloudct.core.carving.Contrast;
import org.cloudct.core.carving.GridProjection;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Pixel;
import org.cloudct.core.geometry.Vector3;

/**
 * A first guess that knows no scattering. Each pixel's brightness is read as an optical depth, and
 * expectation maximisation finds the field with those depths. It empties the cones that carving
 * leaves above and below a cloud, in which descent from an even start can lodge.
 */
final class LinearStart {
  private static final int ROUNDS = 40;

  /**
   * Optical depth t reflects t / (t + this). A slab has about 13, but cumulus loses light through
   * its sides.
   */
  private static final double HALF_DEPTH = 40;

  private static final double BRIGHTEST = 0.7;

  /** Against a brighter background than this, brightness says little of depth. */
  private static final double DARK = 0.1;

  private static final float DENSEST = 150;

  /**
   * One view at about the voxels' size, with where each voxel falls in it and the depth that 1/km
   * there adds.
   */
  private record Projection(Plane depths, float[] cols, float[] rows, float weight) {}

  private LinearStart() {}

  /** Returns extinction, 1/km, in a hull that is not empty. */
  static Field of(Hull hull) {
    double limit =
        Math.max(
            DARK, Robust.median(hull.views().stream().mapToDouble(Contrast::background)) * 1.2);
    List<Projection> views =
        hull.views().stream()
            .filter(view -> view.background() <= limit)
            .map(view -> project(hull, view))
            .toList();
    float[] values = new float[hull.size()];
    Arrays.fill(values, 1);
    for (int round = 0; round < ROUNDS; round++) {
      float[] logs = new float[values.length];
      int[] seen = new int[values.length];
      for (Projection view : views) {
        Plane ratios = ratios(view, values);
        for (int n = 0; n < values.length; n++) {
          if (!Float.isNaN(view.cols()[n])) {
            logs[n] += ratios.sample(view.cols()[n], view.rows()[n]);
            seen[n]++;
          }
        }
      }
      for (int n = 0; n < values.length; n++) {
        values[n] = (float) Math.min(DENSEST, values[n] * Math.exp(logs[n] / (seen[n] + 1e-6)));
      }
    }
    Field field = Field.zeros(hull.grid());
    for (int n = 0; n < values.length; n++) {
      field.values()[hull.voxels()[n]] = values[n];
    }
    return field;
  }

  private static Projection project(Hull hull, Contrast view) {
    Grid grid = hull.grid();
    Camera camera = view.camera();
    Pixel centre = camera.project(grid.centre());
    Pixel east =
        camera.project(grid.centre().plus(new Vector3(grid.spacing().x(), 0, 0))).minus(centre);
    Pixel north =
        camera.project(grid.centre().plus(new Vector3(0, grid.spacing().y(), 0))).minus(centre);
    double pixels = Math.abs(east.col() * north.row() - east.row() * north.col());
    Plane depths = new Plane(camera.width(), camera.height(), view.excess().values().clone());
    for (int p = 0; p < depths.values().length; p++) {
      double reflectance = Math.max(0, Math.min(BRIGHTEST, depths.values()[p]));
      depths.values()[p] = (float) (HALF_DEPTH * reflectance / (1 - reflectance));
    }
    float shrink = 1;
    for (; pixels * shrink * shrink > 8; shrink /= 2) {
      depths = depths.halved();
    }
    GridProjection projection = new GridProjection(grid, camera);
    float[] cols = new float[hull.size()];
    float[] rows = new float[hull.size()];
    for (int n = 0; n < cols.length; n++) {
      int voxel = hull.voxels()[n];
      double col = projection.col(grid.i(voxel), grid.j(voxel), grid.k(voxel));
      double row = projection.row(grid.i(voxel), grid.j(voxel), grid.k(voxel));
      boolean inside =
          view.evidence(col, row) != Contrast.Evidence.UNSEEN
              && Math.min(col, row) >= 0
              && col * shrink < depths.width() - 1
              && row * shrink < depths.height() - 1;
      cols[n] = inside ? (float) col * shrink : Float.NaN;
      rows[n] = (float) row * shrink;
    }
    return new Projection(
        depths.smoothed(),
        cols,
        rows,
        (float)
            (pixels
                * shrink
                * shrink
                * grid.spacing().z()
                / 1000
                / camera.directionFrom(grid.centre()).z()));
  }

  /** Returns the logarithm of the measured depths over those of the present field. */
  private static Plane ratios(Projection view, float[] values) {
    int width = view.depths().width();
    float[] sums = new float[view.depths().values().length];
    for (int n = 0; n < values.length; n++) {
      if (!Float.isNaN(view.cols()[n])) {
        int col = (int) view.cols()[n];
        int row = (int) view.rows()[n];
        for (int corner = 0; corner < 4; corner++) {
          sums[(row + corner / 2) * width + col + corner % 2] +=
              view.weight()
                  * values[n]
                  * (1 - Math.abs(col + corner % 2 - view.cols()[n]))
                  * (1 - Math.abs(row + (corner >> 1) - view.rows()[n]));
        }
      }
    }
    Plane ratios = new Plane(width, view.depths().height(), sums).smoothed().smoothed();
    for (int p = 0; p < sums.length; p++) {
      ratios.values()[p] =
          (float) Math.log((view.depths().values()[p] + 0.05) / (ratios.values()[p] + 0.05));
    }
    return ratios;
  }
}
