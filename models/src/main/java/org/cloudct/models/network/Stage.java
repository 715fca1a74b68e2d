package org.cloudct.models.network;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One pass of the cascade over a set of voxels: encoders, a pool over views, and a sparse U-Net.
 */
public enum Stage {
  /** Small. Runs on the whole hull, and carves away what is surely clear. */
  SCOUT,
  /** Finds the cloud's shape, so that the last stage knows which views see each voxel. */
  SHAPE,
  /** Gives the posterior. */
  POSTERIOR;

  private static final List<String> INPUTS =
      List.of(
          "patches",
          "cameras",
          "pooling",
          "voxels",
          "neighbours0",
          "neighbours1",
          "neighbours2",
          "children1",
          "children2",
          "parents0",
          "parents1",
          "state");

  /** Knots of the posterior's log-density. */
  public static final int KNOTS = 48;

  /**
   * Returns the voxels' features and their scores: of {@link CoarseClasses}, or at last of the
   * knots, which {@link WaterScores} follow in a network for the Earth.
   */
  public <T> List<T> run(NetworkConfig config, Layers<T> layers, List<T> inputs) {
    Map<String, T> named = new HashMap<>();
    for (int n = 0; n < inputs.size(); n++) {
      named.put(INPUTS.get(n), inputs.get(n));
    }
    return new StageGraph<>(this, config, layers, named).run();
  }

  /** Returns the names of the stage's inputs, in order. */
  public List<String> inputs() {
    return this == POSTERIOR ? INPUTS : INPUTS.subList(0, INPUTS.size() - 1);
  }

  /** Returns the name under which the stage's weights are stored. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
