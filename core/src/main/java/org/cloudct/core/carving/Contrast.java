package org.cloudct.core.carving;

import java.util.BitSet;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.scene.View;
import org.jspecify.annotations.Nullable;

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

  private final float evenNoise;
  private final Camera camera;
  private final double background;
  private final Plane excess;

  /** The pixels that show nothing. */
  private final BitSet missing = new BitSet();

  /** These two are made when first needed, since carving needs them and the network may not. */
  private volatile @Nullable Plane difference;

  private volatile byte @Nullable [] evidence;

  public Contrast(Exposure exposure, SunPosition sun) {
    this.exposure = exposure;
    camera = exposure.camera();
    background = exposure.backgroundReflectance(sun);
    unit = exposure.reflectancePerLevel(sun);
    short[] counts = exposure.view().counts();
    excess = new Plane(camera.width(), camera.height(), new float[counts.length]);
    float[] values = excess.values();
    float[] clear = new float[camera.width()];
    for (int row = 0, p = 0; row < camera.height(); row++) {
      clearRow(row, clear);
      for (int col = 0; col < clear.length; col++, p++) {
        float level =
            counts[p] <= 0 || counts[p] >= View.SATURATED
                ? (float) mended(counts, col, row)
                : counts[p];
        if (level >= 0) {
          values[p] = (float) unit * level - clear[col];
        } else {
          missing.set(p);
        }
      }
    }
    evenNoise = (float) (SMOOTHED_NOISE * exposure.background().spread() * unit);
    exposure.clear().ifPresent(this::restoreHiddenPattern);
  }

  /** Writes the reflectances that a row would have without cloud. */
  void clearRow(int row, float[] into) {
    if (exposure.clear().isPresent()) {
      ClearPicture picture = exposure.clear().get();
      for (int col = 0; col < into.length; col++) {
        into[col] = (float) unit * picture.level(row * into.length + col);
      }
      return;
    }
    double[] terms = exposure.background().cropped(0, row).terms();
    double level = unit * terms[0];
    double rise = unit * (terms[1] + terms[3]);
    double bend = unit * 2 * terms[3];
    for (int col = 0; col < into.length; col++, level += rise, rise += bend) {
      into[col] = (float) level;
    }
  }

  private byte[] classify() {
    float[] smooth = difference().values();
    byte[] kinds = new byte[smooth.length];
    for (int p = 0; p < smooth.length; p++) {
      kinds[p] =
          (byte)
              (Math.abs(smooth[p]) > threshold(p)
                      ? (smooth[p] > 0 ? Evidence.BRIGHT : Evidence.DARK)
                      : isKnown(p) ? Evidence.CLEAR : Evidence.DARK)
                  .ordinal();
    }
    missing.stream().forEach(p -> kinds[p] = (byte) Evidence.UNSEEN.ordinal());
    return kinds;
  }

  /** Taking the ground away would print its negative on thick cloud, which does not show it. */
  private void restoreHiddenPattern(ClearPicture clear) {
    float[] smooth = difference().values();
    for (int p = 0; p < smooth.length; p++) {
      float hidden = Math.max(0, Math.min(1, smooth[p] / HIDING));
      excess.values()[p] += hidden * ((float) unit * clear.level(p) - (float) background);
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
    Plane made = difference;
    if (made == null) {
      made = excess.smoothed();
      difference = made;
    }
    return made;
  }

  /** Returns the ordinal of each pixel's {@link Evidence}. */
  byte[] evidence() {
    byte[] made = evidence;
    if (made == null) {
      made = classify();
      evidence = made;
    }
    return made;
  }

  /** Whether the clear picture is a smooth fit, and no map. */
  public boolean isEven() {
    return exposure.clear().isEmpty();
  }

  /** Returns the reflectance that the nearest pixel would have without cloud. */
  public float clearReflectance(float col, float row) {
    return (float)
        (unit * exposure.clearLevel(nearest(col, camera.width()), nearest(row, camera.height())));
  }

  /** Returns the standard deviation of that reflectance. */
  public float doubt(float col, float row) {
    return exposure.clear().isEmpty()
        ? evenNoise
        : noise(nearest(row, camera.height()) * camera.width() + nearest(col, camera.width()));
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
    return isSeen(col, row) ? EVIDENCE[evidence()[pixel(col, row)]] : Evidence.UNSEEN;
  }

  /** Returns whether the nearest pixel shows anything. */
  public boolean isSeen(double col, double row) {
    return col > -0.5
        && row > -0.5
        && col < camera.width() - 0.5
        && row < camera.height() - 0.5
        && (missing.isEmpty() || !missing.get(pixel(col, row)));
  }

  private int pixel(double col, double row) {
    return ((int) (row + 0.5)) * camera.width() + (int) (col + 0.5);
  }
}
