package org.cloudct.core.registration;

import java.util.List;
import java.util.Optional;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.surface.Terrain;

/** Recovers clouds from views that are relative to them. The network is one. */
@FunctionalInterface
public interface CloudSolver {
  CloudSolver NONE = (grid, sun, exposures, terrain) -> Optional.empty();

  /** Returns the mean extinction, 1/km, or nothing if it cannot. */
  Optional<Field> solve(Grid grid, SunPosition sun, List<Exposure> exposures, Terrain terrain);
}
