package org.cloudct.core.carving;

import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.scene.View;

/** A view with its background, which was fitted to the whole frame even if the view is a window. */
public record Exposure(View view, Background background) {
  public static Exposure of(View view) {
    return new Exposure(view, BackgroundFit.of(view));
  }

  public Camera camera() {
    return view.camera();
  }

  public Exposure withView(View newView) {
    return new Exposure(newView, background);
  }

  public Exposure cropped(int col, int row, int width, int height) {
    return new Exposure(view.cropped(col, row, width, height), background.cropped(col, row));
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
