package org.cloudct.core.carving;

import java.util.Optional;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.scene.View;

/**
 * A view with what it would show without cloud.
 *
 * @param background of an even surface, fitted to the whole frame even if the view is a window
 * @param clear present over patterned ground, of which the background is then the mean
 */
public record Exposure(View view, Background background, Optional<ClearPicture> clear) {
  /** Makes the exposure of an even surface. */
  public Exposure(View view, Background background) {
    this(view, background, Optional.empty());
  }

  /** Makes the exposure of patterned ground. */
  public Exposure(View view, ClearPicture clear) {
    this(view, clear.background(view.detector().noise()), Optional.of(clear));
  }

  public static Exposure of(View view) {
    return new Exposure(view, BackgroundFit.of(view));
  }

  public Camera camera() {
    return view.camera();
  }

  public Exposure withView(View newView) {
    return new Exposure(newView, background, clear);
  }

  public Exposure cropped(int col, int row, int width, int height) {
    View window = view.cropped(col, row, width, height);
    return clear
        .map(picture -> new Exposure(window, picture.cropped(col, row, width, height)))
        .orElseGet(() -> new Exposure(window, background.cropped(col, row)));
  }

  /** Returns the grey level that a pixel would have without cloud. */
  public double clearLevel(int col, int row) {
    return clear.isPresent()
        ? clear.get().level(row * clear.get().width() + col)
        : background.at(col, row);
  }

  /** Returns the reflectance, pi I / (F cos zenith), of one grey level. */
  public double reflectancePerLevel(SunPosition sun) {
    return Math.PI * view.gain() / Math.max(0.05, sun.direction().z());
  }

  /** Returns the reflectance of the background at the image's centre. */
  public double backgroundReflectance(SunPosition sun) {
    return background.at(camera().width() / 2.0, camera().height() / 2.0)
        * reflectancePerLevel(sun);
  }
}
