package org.cloudct.core.scene;

import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Camera;

/**
 * One satellite's image.
 *
 * @param satellite a number that names the satellite; in a scene file, the view's index
 * @param counts grey levels row by row, 0 to {@link #SATURATED}, or {@link #MISSING} or {@link
 *     #OUTSIDE}
 * @param gain radiance per grey level over the sun's irradiance, 1/sr
 */
public record View(int satellite, Camera camera, short[] counts, double gain) {
  /** A pixel that was lost or is known to be dead. */
  public static final short MISSING = -1;

  /** A place that the frame does not reach, once its lens's distortion is removed. */
  public static final short OUTSIDE = -2;

  /** The highest grey level. */
  public static final short SATURATED = 1023;

  public View {
    BadInputException.require(
        counts.length == camera.width() * camera.height(), "counts does not have the image's size");
    BadInputException.require(
        gain > 0 && Double.isFinite(gain), "gain is %s; it must be positive", gain);
  }

  public View withCamera(Camera newCamera) {
    return new View(satellite, newCamera, counts, gain);
  }

  public View withGain(double newGain) {
    return new View(satellite, camera, counts, newGain);
  }

  /** Copies a window that lies inside the image. */
  public View cropped(int col, int row, int width, int height) {
    short[] window = new short[width * height];
    for (int r = 0; r < height; r++) {
      System.arraycopy(counts, (row + r) * camera.width() + col, window, r * width, width);
    }
    return new View(satellite, camera.cropped(col, row, width, height), window, gain);
  }

  /** Interpolates the grey level; NaN outside the image or beside a missing pixel. */
  public float levelAt(double col, double row) {
    int width = camera.width();
    if (!(col >= 0 && row >= 0 && col < width - 1 && row < camera.height() - 1)) {
      return Float.NaN;
    }
    int top = (int) row;
    int p = top * width + (int) col;
    if ((counts[p] | counts[p + 1] | counts[p + width] | counts[p + width + 1]) < 0) {
      return Float.NaN;
    }
    float across = (float) (col - Math.floor(col));
    float upper = counts[p] + across * (counts[p + 1] - counts[p]);
    float lower = counts[p + width] + across * (counts[p + width + 1] - counts[p + width]);
    return upper + (float) (row - Math.floor(row)) * (lower - upper);
  }
}
