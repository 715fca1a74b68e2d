package org.cloudct.onboard;

/**
 * How a frame is packed.
 *
 * @param bitDepth of its grey levels, 8 to 16. The highest is saturated
 * @param mosaic whether its pixels are behind polarisers in cells of 2 x 2, which are then coded
 *     apart
 * @param step to which pixels are rounded, in standard deviations of their noise. 0 loses nothing
 * @param electronsPerLevel with {@code readElectrons}, the sensor's noise
 * @param darkLevel the grey level of no light
 */
public record Packing(
    int bitDepth,
    boolean mosaic,
    double step,
    double electronsPerLevel,
    double readElectrons,
    double darkLevel) {
  public static final double USUAL_STEP = 3;
  public static final double FINEST_STEP = 0.5;
  public static final double COARSEST_STEP = 48;

  public Packing {
    require(bitDepth >= 8 && bitDepth <= 16, "the bit depth must be 8 to 16");
    require(
        step == 0 || (step >= FINEST_STEP && step <= COARSEST_STEP),
        "the packing's step must be 0, or 0.5 to 48");
    require(
        electronsPerLevel >= 1e-4
            && electronsPerLevel <= 1e6
            && readElectrons >= 0
            && readElectrons <= 1e6,
        "the packing's noise must be 0.0001 to 1000000 electrons a level, and 0 to 1000000 of read"
            + " noise");
    require(Math.abs(darkLevel) < 1 << bitDepth, "the packing's dark level must be a grey level");
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }

  /** Returns how many times the sensor's variance a pixel has once it is unpacked. */
  public double varianceFactor() {
    return 1 + step * step / 12;
  }
}
