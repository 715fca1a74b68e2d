package org.cloudct.core.carving;

import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.scene.View;

/** An image as reflectance above its clear picture, with dead and hot pixels mended. */
public final class Contrast {
  /** What a pixel says of its line of sight. A shadow may hide thin cloud, so it clears nothing. */
  public enum Evidence {
    UNSEEN,
    CLEAR,
    DARK,
    BRIGHT
  }

  private static final Evidence[] EVIDENCE = Evidence.values();

  /** Standard deviations of the smoothed background by which a pixel must stand out. */
  private static final double SIGMAS = 2.5;

  /** The noise that the 3 x 3 binomial filter leaves. */
  private static final double SMOOTHED_NOISE = 0.375;

  /** Cloud that is this much brighter than the ground hides the ground's pattern. */
  private static final float HIDING = 0.3f;

  private final Exposure exposure;
  private final double unit;
  private final Plane difference;
  private final float evenNoise;
  private final Camera camera;
  private final double background;
  private final Plane excess;
  private final byte[] evidence;

  public Contrast(Exposure exposure, SunPosition sun) {
    this.exposure = exposure;
    camera = exposure.camera();
    background = exposure.backgroundReflectance(sun);
    unit = exposure.reflectancePerLevel(sun);
    short[] counts = exposure.view().counts();
    excess = new Plane(camera.width(), camera.height(), new float[counts.length]);
    evidence = new byte[counts.length];
    for (int row = 0, p = 0; row < camera.height(); row++) {
      for (int col = 0; col < camera.width(); col++, p++) {
        double level =
            counts[p] <= 0 || counts[p] >= View.SATURATED ? mended(counts, col, row) : counts[p];
        if (level >= 0) {
          excess.values()[p] = (float) (unit * (level - exposure.clearLevel(col, row)));
          evidence[p] = (byte) Evidence.CLEAR.ordinal();
        }
      }
    }
    evenNoise = (float) (SMOOTHED_NOISE * exposure.background().spread() * unit);
    difference = excess.smoothed();
    float[] smooth = difference.values();
    for (int p = 0; p < smooth.length; p++) {
      if (evidence[p] != 0 && Math.abs(smooth[p]) > threshold(p)) {
        evidence[p] = (byte) (smooth[p] > 0 ? Evidence.BRIGHT : Evidence.DARK).ordinal();
      } else if (evidence[p] != 0 && !isKnown(p)) {
        evidence[p] = (byte) Evidence.DARK.ordinal();
      }
    }
    exposure.clear().ifPresent(this::restoreHiddenPattern);
  }

  /** Taking the ground away would print its negative on thick cloud, which does not show it. */
  private void restoreHiddenPattern(ClearPicture clear) {
    for (int p = 0; p < evidence.length; p++) {
      float hidden = Math.max(0, Math.min(1, difference.values()[p] / HIDING));
      excess.values()[p] += (float) (hidden * (unit * clear.level(p) - background));
    }
  }

  private boolean isKnown(int pixel) {
    return exposure.clear().isEmpty() || exposure.clear().get().isKnown(pixel);
  }

  /** Returns the standard deviation of the smoothed reflectance of a pixel if it is clear. */
  private float noise(int pixel) {
    if (exposure.clear().isEmpty()) {
      return evenNoise;
    }
    return (float)
        (unit
            * (isKnown(pixel)
                ? exposure.clear().get().doubt(pixel)
                : exposure.background().spread()));
  }

  /** Returns the reflectance by which a pixel must stand out. */
  float threshold(int pixel) {
    return (float) (SIGMAS * noise(pixel) + 0.005 * background);
  }

  /** Returns the smoothed reflectance above that of the clear picture. */
  Plane difference() {
    return difference;
  }

  Evidence evidence(int pixel) {
    return EVIDENCE[evidence[pixel]];
  }

  /** Returns the reflectance that the nearest pixel would have without cloud. */
  public float clearReflectance(float col, float row) {
    return (float)
        (unit * exposure.clearLevel(nearest(col, camera.width()), nearest(row, camera.height())));
  }

  /** Returns the standard deviation of that reflectance. */
  public float doubt(float col, float row) {
    return noise(nearest(row, camera.height()) * camera.width() + nearest(col, camera.width()));
  }

  private static int nearest(float place, int length) {
    return Math.max(0, Math.min(length - 1, (int) (place + 0.5f)));
  }

  /**
   * Replaces a black, white or lost pixel by the mean of its neighbours, if most of them are sound.
   */
  private double mended(short[] counts, int col, int row) {
    double sum = 0;
    int sound = 0;
    int all = 0;
    for (int r = Math.max(0, row - 1); r <= Math.min(camera.height() - 1, row + 1); r++) {
      for (int c = Math.max(0, col - 1); c <= Math.min(camera.width() - 1, col + 1); c++, all++) {
        int count = counts[r * camera.width() + c];
        if (count > 0 && count < View.SATURATED) {
          sum += count;
          sound++;
        }
      }
    }
    int own = counts[row * camera.width() + col];
    return 2 * sound >= all ? sum / sound : own == 0 && sound == 0 ? View.MISSING : own;
  }

  public Camera camera() {
    return camera;
  }

  /** Returns the reflectance of the background. */
  public double background() {
    return background;
  }

  /** Returns the reflectance above the background; 0 where pixels are missing. */
  public Plane excess() {
    return excess;
  }

  /** Returns what the nearest pixel shows. */
  public Evidence evidence(double col, double row) {
    boolean inside =
        col > -0.5 && row > -0.5 && col < camera.width() - 0.5 && row < camera.height() - 0.5;
    return inside
        ? EVIDENCE[evidence[((int) (row + 0.5)) * camera.width() + (int) (col + 0.5)]]
        : Evidence.UNSEEN;
  }
}
