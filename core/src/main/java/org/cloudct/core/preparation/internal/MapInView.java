package org.cloudct.core.preparation.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.core.Robust;
import org.cloudct.core.carving.ClearPicture;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Pixel;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.internal.LeastSquares;
import org.cloudct.core.scene.View;
import org.cloudct.core.surface.Terrain;

/**
 * A map of the ground as one view would show it. Its level, contrast, glint, sharpness and last
 * fraction of a pixel are fitted to the pixels that are clear.
 */
final class MapInView {
  private static final int MOST_SAMPLES = 4000;
  private static final int TERMS = 9;

  private final GroundMap map;
  private final View view;
  private final double unit;
  private final int left;
  private final int top;
  private final int width;
  private final int height;
  private final float[] painted;
  private final float[] water;

  /** The nearest cell of each pixel of the window, or -1. */
  private final int[] cells;

  MapInView(GroundMap map, Terrain terrain, Exposure exposure, SunPosition sun) {
    this.map = map;
    view = exposure.view();
    unit = exposure.reflectancePerLevel(sun);
    Camera camera = view.camera();
    Grid grid = map.cells;
    List<Pixel> outline =
        grid.corners().stream()
            .map(p -> camera.project(new Vector3(p.x(), p.y(), terrain.at(p.x(), p.y()))))
            .toList();
    DoubleSummaryStatistics cols = outline.stream().mapToDouble(Pixel::col).summaryStatistics();
    DoubleSummaryStatistics rows = outline.stream().mapToDouble(Pixel::row).summaryStatistics();
    left = (int) Math.max(0, cols.getMin());
    top = (int) Math.max(0, rows.getMin());
    width = Math.max(0, (int) Math.min(camera.width(), cols.getMax() + 1) - left);
    height = Math.max(0, (int) Math.min(camera.height(), rows.getMax() + 1) - top);
    painted = new float[width * height];
    water = new float[painted.length];
    cells = new int[painted.length];
    for (int row = 0, p = 0; row < height; row++) {
      for (int col = 0; col < width; col++, p++) {
        Vector3 ground = terrain.seenBy(camera, left + col, top + row);
        float i = (float) ((ground.x() - grid.first().x()) / grid.spacing().x());
        float j = (float) ((ground.y() - grid.first().y()) / grid.spacing().y());
        painted[p] = map.reflectance.sample(i, j);
        water[p] = map.water.sample(i, j);
        cells[p] =
            i >= 0 && j >= 0 && i < grid.nx() - 1 && j < grid.ny() - 1
                ? grid.index((int) (i + 0.5f), (int) (j + 0.5f), 0)
                : -1;
      }
    }
  }

  /** Writes the pixels whose ground lies at least {@code margin} cells inside the map. */
  void draw(int index, int margin, ClearPicture picture) {
    float[] trust = map.trust[index];
    int[] clear =
        IntStream.range(0, cells.length)
            .filter(
                p ->
                    p % (cells.length / MOST_SAMPLES | 1) == 0
                        && cells[p] >= 0
                        && trust[cells[p]] > 0.3
                        && !Float.isNaN(map.tolerance[cells[p]])
                        && view.counts()[inImage(p)] > 0)
            .toArray();
    double[] basis = new double[TERMS];
    LeastSquares fit =
        new LeastSquares(
            new double[] {0, 1, 0, 0, 0, 0, 0, 0, 0}, 1e-3, 0.02, 2, 1, 1, 1e-3, 1e-3, 1e-3, 1e-3);
    for (int p : clear) {
      fit.add(basis(p, basis), unit * view.counts()[inImage(p)], trust[cells[p]]);
    }
    double[] terms = fit.solve();
    float[] levels = new float[cells.length];
    float[] residuals = new float[cells.length];
    for (int p = 0; p < levels.length; p++) {
      levels[p] = (float) (LeastSquares.dot(terms, basis(p, basis)) / unit);
      residuals[p] = view.counts()[inImage(p)] > 0 ? view.counts()[inImage(p)] - levels[p] : 0;
    }
    float[] smooth =
        clear.length == 0 ? residuals : new Plane(width, height, residuals).smoothed().values();
    // Without clear pixels this is NaN, which marks them all unknown.
    double scale =
        1.6
            * Robust.median(
                Arrays.stream(clear)
                    .mapToDouble(p -> Math.abs(smooth[p]) / map.tolerance[cells[p]]));
    Grid grid = map.cells;
    for (int p = 0; p < levels.length; p++) {
      int i = grid.i(cells[p]);
      int j = cells[p] / grid.nx();
      if (cells[p] >= 0
          && Math.min(i, j) >= margin
          && i < grid.nx() - margin
          && j < grid.ny() - margin) {
        picture.set(inImage(p), levels[p], scale * map.tolerance[cells[p]]);
      }
    }
  }

  private int inImage(int p) {
    return (top + p / width) * view.camera().width() + left + p % width;
  }

  private double[] basis(int p, double[] into) {
    int row = p / width;
    int col = p - row * width;
    float own = painted[p];
    float before = col > 0 ? painted[p - 1] : own;
    float after = col < width - 1 ? painted[p + 1] : own;
    float above = row > 0 ? painted[p - width] : own;
    float below = row < height - 1 ? painted[p + width] : own;
    into[0] = 1;
    into[1] = own;
    into[2] = water[p];
    into[3] = col / (double) width - 0.5;
    into[4] = row / (double) height - 0.5;
    into[5] = after - before;
    into[6] = below - above;
    into[7] = after + before - 2 * own;
    into[8] = below + above - 2 * own;
    return into;
  }
}
