package org.cloudct.core.camera;

import java.util.BitSet;
import java.util.Optional;

/**
 * What is known of a camera's faults. Radiance is gain (level - dark level) / flat field. Maps run
 * row by row.
 *
 * @param darkLevels none, one for all pixels, or one for each
 * @param flatField none, or one for each pixel
 * @param badPixels those whose levels mean nothing, and are made up from their neighbours'
 */
public record CameraCalibration(
    float[] darkLevels, float[] flatField, Optional<Distortion> distortion, BitSet badPixels) {
  public static final CameraCalibration NONE =
      new CameraCalibration(new float[0], new float[0], Optional.empty(), new BitSet());

  /**
   * Returns this calibration, with another's parts where it lacks its own. A map of dark levels
   * goes before a single one.
   */
  public CameraCalibration or(CameraCalibration other) {
    BitSet bad = (BitSet) badPixels.clone();
    bad.or(other.badPixels);
    return new CameraCalibration(
        darkLevels.length >= other.darkLevels.length ? darkLevels : other.darkLevels,
        flatField.length > 0 ? flatField : other.flatField,
        distortion.or(other::distortion),
        bad);
  }

  /** Whether it says anything of single pixels. */
  public boolean hasMaps() {
    return darkLevels.length > 1 || flatField.length > 0 || !badPixels.isEmpty();
  }

  float darkLevel(int pixel) {
    return darkLevels.length == 0 ? 0 : darkLevels[darkLevels.length == 1 ? 0 : pixel];
  }

  float flat(int pixel) {
    return flatField.length == 0 ? 1 : flatField[pixel];
  }
}
