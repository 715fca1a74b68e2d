package org.cloudct.models.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.carving.SpaceCarver;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Image;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.core.scene.Sensor;
import org.cloudct.core.scene.View;

/**
 * A carved scene with its answer.
 *
 * @param truth extinction on the hull's grid, 1/km
 */
public record Example(Hull hull, Field truth) {
  /** Larger hulls are cut down to a window, so that one scene does not hold a step up. */
  private static final int MOST_VOXELS = 7000;

  private static final int SMALLEST_WINDOW = 24;

  /** Carves a scene as it was stored. */
  public static Example of(Scene scene, Field truth) {
    return new Example(
        SpaceCarver.carve(
            scene.grid(), scene.sun(), scene.views().stream().map(Exposure::of).toList()),
        truth);
  }

  /** Exposes a stored scene afresh if it has noise-free images, and carves it. */
  static Example draw(SceneFile file, boolean augment, SplittableRandom random) {
    Scene scene =
        file.hasImages()
            ? new Scene(
                file.grid(),
                file.sun(),
                Sensor.expose(augment ? reshade(file.images(), random) : file.images(), random))
            : file.scene();
    Example example =
        of(augment ? scene.withViews(disturb(scene.views(), random)) : scene, file.truth());
    Grid grid = scene.grid();
    int[] voxels = example.hull.voxels();
    int centre = voxels.length == 0 ? 0 : voxels[random.nextInt(voxels.length)];
    for (int side = Math.max(grid.nx(), grid.ny());
        voxels.length > MOST_VOXELS && side >= SMALLEST_WINDOW;
        side -= 4) {
      int reach = side / 2;
      voxels =
          Arrays.stream(voxels)
              .filter(
                  n ->
                      Math.abs(grid.i(n) - grid.i(centre)) <= reach
                          && Math.abs(grid.j(n) - grid.j(centre)) <= reach)
              .toArray();
    }
    return new Example(example.hull.withVoxels(voxels), example.truth);
  }

  /** Solvers and droplet sizes differ by a few percent in how bright they make thick cloud. */
  private static List<Image> reshade(List<Image> images, SplittableRandom random) {
    double level = 1 + 0.015 * random.nextGaussian();
    double contrast = 0.03 * random.nextGaussian();
    for (Image image : images) {
      float[] radiance = image.radiance();
      for (int p = 0; p < radiance.length; p++) {
        radiance[p] *= (float) (level + contrast * radiance[p] / (radiance[p] + 0.05));
      }
    }
    return images;
  }

  /** Drops views, and leaves the errors of pointing and gain that registration leaves. */
  private static List<View> disturb(List<View> all, SplittableRandom random) {
    List<View> views = new ArrayList<>(all);
    int dropped =
        random.nextDouble() < 0.7 ? 0 : 1 + random.nextInt(random.nextInt(4) == 0 ? 7 : 4);
    for (; dropped > 0 && views.size() > 3; dropped--) {
      views.remove(random.nextInt(views.size()));
    }
    double pixels = random.nextDouble() < 0.65 ? 0 : random.nextDouble(0.35);
    double gain = random.nextDouble(0.02);
    views.replaceAll(
        view ->
            view.withGain(view.gain() * (1 + gain * random.nextGaussian()))
                .withCamera(
                    view.camera()
                        .turned(
                            new Vector3(random.nextGaussian(), random.nextGaussian(), 0)
                                .times(pixels / view.camera().focalLength()))));
    return views;
  }
}
