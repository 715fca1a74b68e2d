package org.cloudct.core.camera;

import java.util.BitSet;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.scene.View;

/**
 * One satellite's image, as its camera gave it.
 *
 * @param camera without its lens's distortion
 * @param levels unsigned, row by row. The highest of the bit depth is saturated
 * @param invalid pixels that were lost
 * @param gain radiance per grey level over the sun's irradiance, 1/sr
 */
public record RawView(
    int satellite,
    Camera camera,
    short[] levels,
    BitSet invalid,
    double gain,
    int bitDepth,
    CameraCalibration calibration) {
  /** The depth of a {@link View}, and of a raw view unless it says otherwise. */
  public static final int USUAL_BITS = 10;

  public RawView {
    int pixels = camera.width() * camera.height();
    BadInputException.require(levels.length == pixels, "counts does not have the image's size");
    BadInputException.require(
        gain > 0 && Double.isFinite(gain), "gain is %s; it must be positive", gain);
    BadInputException.require(
        bitDepth >= 8 && bitDepth <= 16, "bit_depth is %d; it must be 8 to 16", bitDepth);
    int dark = calibration.darkLevels().length;
    int flat = calibration.flatField().length;
    BadInputException.require(
        (dark <= 1 || dark == pixels)
            && (flat == 0 || flat == pixels)
            && calibration.badPixels().length() <= pixels,
        "the calibration's maps do not have the image's size");
  }

  /** Returns an ideal view as a raw one. */
  public static RawView of(View view) {
    short[] levels = view.counts().clone();
    BitSet invalid = new BitSet();
    for (int p = 0; p < levels.length; p++) {
      if (levels[p] < 0) {
        levels[p] = 0;
        invalid.set(p);
      }
    }
    return new RawView(
        view.satellite(),
        view.camera(),
        levels,
        invalid,
        view.gain(),
        USUAL_BITS,
        CameraCalibration.NONE);
  }

  public RawView with(Camera newCamera, double newGain) {
    return new RawView(satellite, newCamera, levels, invalid, newGain, bitDepth, calibration);
  }

  /** Fills in what the view does not say of its camera. */
  public RawView calibratedBy(CameraCalibration other) {
    return new RawView(satellite, camera, levels, invalid, gain, bitDepth, calibration.or(other));
  }

  /** Returns what a pinhole camera with even pixels would have given. */
  public View corrected() {
    Distortion lens = calibration.distortion().orElse(Distortion.NONE);
    if (bitDepth == USUAL_BITS
        && !calibration.hasMaps()
        && calibration.darkLevel(0) == 0
        && lens.isNone()) {
      short[] counts = levels.clone();
      invalid.stream().forEach(p -> counts[p] = View.MISSING);
      return new View(satellite, camera, counts, gain);
    }
    FlatFielding even = new FlatFielding(this);
    return lens.isNone() ? even.view() : new Rectification(camera, lens).apply(even);
  }
}
