package org.cloudct.onboard;

/** A scale for grey levels on which noise has a standard deviation of 1 everywhere. */
final class NoiseScale {
  /** What pixels differ by in their response, as a share of their level. */
  private static final double UNEVENNESS = 0.008;

  /** Entries of the way back, for each unit of the scale. */
  private static final int FINE = 16;

  /** By grey level. */
  private final float[] values;

  private final char[] levels;

  NoiseScale(Packing packing) {
    values = new float[1 << packing.bitDepth()];
    double sum = 0;
    for (int level = 1; level < values.length; level++) {
      double light = Math.max(0, level - packing.darkLevel());
      double variance =
          light / packing.electronsPerLevel()
              + Math.pow(packing.readElectrons() / packing.electronsPerLevel(), 2)
              + Math.pow(UNEVENNESS * light, 2);
      // No step is finer than one level.
      sum += Math.min(packing.step(), 1 / Math.sqrt(variance));
      values[level] = (float) sum;
    }
    levels = new char[(int) (sum * FINE) + 2];
    for (int n = 0, level = 0; n < levels.length; n++) {
      // Only a saturated pixel may come back as the highest level.
      while (level < values.length - 2 && values[level] + values[level + 1] < 2f * n / FINE) {
        level++;
      }
      levels[n] = (char) level;
    }
  }

  float of(int level) {
    return values[level];
  }

  float highest() {
    return values[values.length - 1];
  }

  /** Returns the nearest grey level that is not saturated. */
  char level(float value) {
    return levels[Math.max(0, Math.min(levels.length - 1, (int) (value * FINE + 0.5f)))];
  }
}
