package org.cloudct.models.adaptation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.models.inference.Posteriors;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.simulator.recovery.Observations;
import org.cloudct.simulator.recovery.ViewCheck;

/**
 * A batch that is split into the views that a model may use, and one that is kept to check it.
 *
 * @param hull carved from the views in use
 * @param used those views
 * @param unused the other
 */
public record Sample(Hull hull, Observations used, Observations unused) {
  private static final int FEWEST_VIEWS = 4;

  /** Fewer voxels show mostly the sensor's noise, and more take too long to render. */
  private static final int FEWEST_VOXELS = 200;

  private static final int MOST_VOXELS = 100_000;
  private static final int PHOTONS = 100;

  /**
   * Keeps one view back, chosen by any number. Returns nothing if the batch has too few views, or
   * too little or much cloud.
   */
  public static Optional<Sample> of(BatchViews views, long choice) {
    return of(views, choice, NetworkConfig.CASCADE);
  }

  /** Does the same, and carves as a network's training did. */
  public static Optional<Sample> of(BatchViews views, long choice, NetworkConfig network) {
    if (views.exposures().size() < FEWEST_VIEWS) {
      return Optional.empty();
    }
    List<Exposure> used = new ArrayList<>(views.exposures());
    int unused = Math.floorMod(choice, used.size());
    used.remove(unused);
    Hull hull = network.carve(views.batch().window(), views.sun(), used, views.terrain());
    if (hull.size() < FEWEST_VOXELS || hull.size() > MOST_VOXELS) {
      return Optional.empty();
    }
    Observations all = observe(views.exposures(), hull, views.batch());
    return Optional.of(
        new Sample(hull, all.select(v -> v != unused), all.select(v -> v == unused)));
  }

  /** Where the field goes on beyond the window, cloud outside it must not count as error. */
  private static Observations observe(List<Exposure> exposures, Hull hull, Batch batch) {
    Grid grid = hull.grid();
    Observations all = Observations.of(exposures, hull.sun(), grid);
    int top = grid.k(hull.voxels()[hull.size() * 98 / 100]);
    return grid.size() == batch.whole().size()
        ? all
        : all.inside(grid, 0, grid.point(0, 0, top).z());
  }

  /**
   * Renders the median of some posteriors from the unused camera, and returns the {@link
   * ViewCheck#residual}.
   */
  public double residual(Posteriors posteriors) {
    Field field = Field.zeros(hull.grid());
    for (int n = 0; n < posteriors.voxels().length; n++) {
      field.values()[posteriors.voxels()[n]] = posteriors.quantile(n, 0.5);
    }
    return ViewCheck.of(unused, field, PHOTONS).residual();
  }
}
