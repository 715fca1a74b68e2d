package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Progress;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Frame;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Environment;
import org.cloudct.core.scene.Image;
import org.cloudct.core.scene.Lens;
import org.cloudct.core.scene.Sensor;
import org.cloudct.core.scene.View;
import org.cloudct.simulator.dataset.CloudClass.Ground;
import org.cloudct.simulator.surface.Land;
import org.cloudct.simulator.surface.Sea;
import org.cloudct.simulator.transfer.LightField;
import org.cloudct.simulator.transfer.Medium;
import org.cloudct.simulator.transfer.Sight;
import org.cloudct.simulator.transfer.Sky;

/**
 * A field of cumulus without end over the curved Earth, as the mission's formation sees it. It is a
 * mosaic of four snapshots, which repeats. Every view shows the same clouds, lit by one solution of
 * radiative transfer.
 */
public final class WideField {
  public static final SunPosition SUN = new SunPosition(25, 120);
  private static final double DROPLETS = 100;
  private static final int PHOTONS = 100;

  /** Lines of sight start from here, above all cloud, m. */
  private static final double CEILING = 5000;

  private static final double AEROSOL_DEPTH = 0.1;
  private static final double WIND_SPEED = 7;
  private static final double WATER_ALBEDO = 0.002;
  private static final double LAND_ALBEDO = 0.1;
  private static final double MOST_COVER = 0.8;

  private final Ground ground;
  private final Field mosaic;
  private final long seed;

  /** Takes the snapshots from the times that training holds back. */
  public WideField(CloudSource source, long seed) {
    this(source, seed, Ground.MATTE, OptionalDouble.empty());
  }

  /**
   * Does the same over any ground. Given a cover, clouds are added or left out until they have it.
   */
  public WideField(CloudSource source, long seed, Ground ground, OptionalDouble cover) {
    cover.ifPresent(
        share ->
            BadInputException.require(
                share > 0 && share <= MOST_COVER,
                "the cover is %s; it must be a share above 0 and at most %s",
                share,
                MOST_COVER));
    this.ground = ground;
    this.seed = seed;
    SplittableRandom random = Seeds.stream(seed, 0);
    int[] snapshots = LabelledSet.snapshots(source.snapshots(), true);
    int side = source.extinction(0, DROPLETS).grid().nx();
    List<Field> parts =
        Stream.generate(
                () -> source.extinction(snapshots[random.nextInt(snapshots.length)], DROPLETS))
            .map(
                snapshot ->
                    cover.isPresent()
                        ? CloudShapes.covering(snapshot, side, cover.getAsDouble(), random)
                        : CloudCutter.patch(snapshot, side, random))
            .limit(4)
            .toList();
    Grid grid = Grid.centred(2 * side, 2 * side, parts.get(0).grid().nz(), CloudCutter.VOXEL);
    mosaic = Field.zeros(grid);
    for (int n = 0; n < grid.size(); n++) {
      mosaic.values()[n] =
          parts
              .get(grid.i(n) / side + 2 * (grid.j(n) / side))
              .at(grid.i(n) % side, grid.j(n) % side, grid.k(n));
    }
  }

  /** Returns the share of the ground that has cloud above it. */
  public double cover() {
    return CloudShapes.cover(mosaic);
  }

  /** Returns a centred grid of the field's voxels. Its sides must be even. */
  public Grid grid(int nx, int ny) {
    return Grid.centred(nx, ny, mosaic.grid().nz(), CloudCutter.VOXEL);
  }

  /** Returns the extinction, 1/km, on a window of such a grid. */
  public Field truth(Grid window) {
    Grid from = mosaic.grid();
    int west = (int) Math.round((window.first().x() - from.first().x()) / from.spacing().x());
    int south = (int) Math.round((window.first().y() - from.first().y()) / from.spacing().y());
    Field field = Field.zeros(window);
    for (int n = 0; n < window.size(); n++) {
      field.values()[n] =
          mosaic.at(
              Math.floorMod(west + window.i(n), from.nx()),
              Math.floorMod(south + window.j(n), from.ny()),
              window.k(n));
    }
    return field;
  }

  /** Photographs the field at a place. The cameras are in that place's local frame. */
  public List<View> views(GeodeticPoint origin, int width, int height, Progress progress) {
    List<Camera> cameras = Formation.standard().cameras(new Vector3(0, 0, 1000), width, height);
    LightField light =
        new LightField(
            sky(),
            cameras.stream().map(camera -> camera.directionFrom(Vector3.ZERO)).toList(),
            PHOTONS,
            seed);
    Frame local = origin.localFrame();
    List<Lens> lenses = Lens.formation(cameras.size(), Seeds.stream(seed, 3));
    AtomicInteger done = new AtomicInteger();
    List<Image> images =
        IntStream.range(0, cameras.size())
            .mapToObj(
                view -> {
                  Camera camera = local.toOuter(cameras.get(view));
                  float[] radiance = new float[width * height];
                  IntStream.range(0, height)
                      .parallel()
                      .forEach(
                          row -> {
                            Sight sight = light.sight(view);
                            for (int col = 0; col < width; col++) {
                              Vector3 ray = camera.ray(col, row);
                              radiance[row * width + col] =
                                  (float)
                                      unrolled(
                                          sight,
                                          local.toInner(
                                              GeodeticPoint.intersect(camera.position(), ray)
                                                  .orElseThrow()),
                                          local.axes().apply(ray));
                            }
                            progress.update(
                                done.incrementAndGet(),
                                (long) cameras.size() * height,
                                "view " + view);
                          });
                  Image sharp = new Image(cameras.get(view), radiance);
                  return ground == Ground.MATTE
                      ? sharp
                      : lenses.get(view).apply(sharp, Seeds.stream(seed, 10L + view));
                })
            .toList();
    return Sensor.expose(images, Seeds.stream(seed, 1));
  }

  private Sky sky() {
    SplittableRandom random = Seeds.stream(seed, 2);
    Medium cloud = Medium.periodic(mosaic);
    Sky hazy =
        Sky.of(
            cloud,
            new Environment(
                Environment.OCEAN.wavelengthNm(), 0, AEROSOL_DEPTH, OptionalDouble.empty()),
            SUN);
    return switch (ground) {
      case SEA -> hazy.over(Sea.uneven(WIND_SPEED, WATER_ALBEDO, random));
      case LAND -> hazy.over(Land.random(LAND_ALBEDO, random));
      case MATTE -> Sky.of(cloud, Environment.OCEAN, SUN);
    };
  }

  /** The solver's ground is flat, so a ray is turned by the tilt of the surface where it lands. */
  private static double unrolled(Sight sight, Vector3 ground, Vector3 ray) {
    Vector3 level =
        ray.plus(
                new Vector3(ground.y(), -ground.x(), 0)
                    .times(1 / GeodeticPoint.MEAN_RADIUS)
                    .cross(ray))
            .unit();
    return sight.radiance(
        new Vector3(ground.x(), ground.y(), 0).plus(level.times(CEILING / level.z())), level);
  }
}
