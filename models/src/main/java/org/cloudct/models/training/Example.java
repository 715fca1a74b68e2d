package org.cloudct.models.training;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.carving.Hull;
import org.cloudct.core.geometry.Drift;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.preparation.internal.ClearPictures;
import org.cloudct.core.scene.Image;
import org.cloudct.core.scene.ImageTerms;
import org.cloudct.core.scene.Lens;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.core.scene.Sensor;
import org.cloudct.core.surface.Terrain;
import org.cloudct.models.network.NetworkConfig;
import org.cloudct.simulator.dataset.Retake;

/**
 * A carved scene with its answer.
 *
 * @param truth extinction on the hull's grid, 1/km
 * @param radius effective radius there, um, if it is known
 */
public record Example(Hull hull, Field truth, Optional<Field> radius) {
  /** A field with a larger hull is cut down to a window, so that it does not hold a step up. */
  private static final int MOST_VOXELS = 9000;

  private static final int SMALLEST_WINDOW = 24;

  /** Grids up to this side hold a lone cloud, which is cut only if its hull is vast. */
  private static final int LONE_SIDE = 40;

  private static final int MOST_LONE_VOXELS = 32_000;
  private static final double BLURRED_MATTE_SHARE = 0.15;

  /** Share of the scenes on even surfaces that stand higher than the network is told. */
  private static final double RAISED_SHARE = 0.15;

  /** Makes an example of extinction alone. */
  public Example(Hull hull, Field truth) {
    this(hull, truth, Optional.empty());
  }

  /** Carves a scene as it was stored, for a network for matte ground. */
  public static Example of(Scene scene, Field truth) {
    return new Example(carve(scene, NetworkConfig.CASCADE, false, Terrain.FLAT, Drift.NONE), truth);
  }

  /** Carves a file's scene as it was stored. */
  static Example of(SceneFile file, NetworkConfig shape) {
    return new Example(
        carve(file.scene(), shape, isLand(file), Terrain.FLAT, drift(file)),
        file.truth(),
        file.radius());
  }

  private static Drift drift(SceneFile file) {
    return Drift.steady(file.wind());
  }

  private static boolean isLand(SceneFile file) {
    return !file.hasImages() && file.environment().windSpeed().isEmpty();
  }

  /** As in production, the ground is mapped before the clouds' drift is taken out. */
  private static Hull carve(
      Scene scene, NetworkConfig shape, boolean land, Terrain terrain, Drift drift) {
    List<Exposure> exposures = scene.views().stream().map(Exposure::of).toList();
    return shape.carve(
        scene.grid(),
        scene.sun(),
        (land ? ClearPictures.attach(exposures, scene.sun(), scene.grid(), terrain) : exposures)
            .stream()
                .map(e -> e.withView(e.view().withCamera(e.camera().relativeTo(drift))))
                .toList(),
        terrain);
  }

  /** Exposes a stored scene afresh if it has noise-free images or their terms, and carves it. */
  static Example draw(
      SceneFile file, NetworkConfig shape, boolean augment, SplittableRandom random) {
    List<Image> images = retake(file, augment && shape.earth(), random);
    boolean disturbed =
        augment && (images.isEmpty() || !Disturbance.spares(images.get(0).camera(), random));
    Field truth = file.truth();
    List<Image> lit =
        disturbed && !images.isEmpty()
            ? Disturbance.ofLight(images, truth, file.sun(), random)
            : images;
    List<Image> taken = augment && shape.timed() ? Misplacement.sometimesAlone(lit, random) : lit;
    Drift drift =
        taken.equals(lit)
            ? drift(file)
            : Misplacement.error(taken.stream().map(Image::camera).toList(), truth, random);
    Scene scene =
        images.isEmpty()
            ? file.scene()
            : new Scene(
                file.grid(),
                file.sun(),
                disturbed && shape.earth()
                    ? Disturbance.expose(taken, random)
                    : Sensor.expose(taken, random));
    boolean land = isLand(file);
    Terrain terrain =
        augment && !land && random.nextDouble() < RAISED_SHARE
            ? Terrain.level(-random.nextDouble(600))
            : Terrain.FLAT;
    Hull hull =
        carve(
            disturbed ? scene.withViews(Disturbance.apply(scene.views(), random)) : scene,
            shape,
            land,
            terrain,
            drift);
    return new Example(hull.withVoxels(window(hull, random)), truth, file.radius());
  }

  private static List<Image> retake(SceneFile file, boolean mayBlur, SplittableRandom random) {
    if (!file.hasImages()) {
      List<ImageTerms> terms = file.terms();
      return terms.isEmpty()
          ? List.of()
          : Retake.inAnyWind(terms, file.environment(), file.sun(), random);
    }
    List<Image> images = file.images();
    if (!mayBlur || random.nextDouble() >= BLURRED_MATTE_SHARE) {
      return images;
    }
    List<Lens> lenses = Lens.formation(images.size(), random);
    return IntStream.range(0, images.size())
        .mapToObj(v -> lenses.get(v).apply(images.get(v), random))
        .toList();
  }

  private static int[] window(Hull hull, SplittableRandom random) {
    Grid grid = hull.grid();
    int[] voxels = hull.voxels();
    int most = grid.nx() <= LONE_SIDE ? MOST_LONE_VOXELS : MOST_VOXELS;
    int centre = voxels.length == 0 ? 0 : voxels[random.nextInt(voxels.length)];
    for (int side = Math.max(grid.nx(), grid.ny());
        voxels.length > most && side >= SMALLEST_WINDOW;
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
    return voxels;
  }
}
