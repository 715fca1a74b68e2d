package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Environment;
import org.cloudct.core.scene.Image;
import org.cloudct.core.scene.LabelledScene;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.Sensor;
import org.cloudct.simulator.transfer.Medium;
import org.cloudct.simulator.transfer.Renderer;
import org.cloudct.simulator.transfer.Sky;

/** Draws random labelled scenes: a cloud, a formation, a sun and a surface. */
public final class SceneSampler {
  private static final int FIELD_SIDE = 56;
  private static final double FIELD_SHARE = 0.2;
  private static final double STANDARD_SHARE = 0.45;
  private static final int FEWEST_VOXELS = 300;
  private static final int MOST_VOXELS = 4500;
  private static final int ATTEMPTS = 200;

  private final Renderer renderer;

  private final OptionalDouble flightWind;

  /** Samples views from orbit or, given a wind speed in m/s, from an aircraft. */
  public SceneSampler(Renderer renderer, OptionalDouble flightWind) {
    this.renderer = renderer;
    this.flightWind = flightWind;
  }

  /** Draws a scene from the given snapshots of a source. */
  public LabelledScene draw(
      CloudClass family, CloudSource source, int[] snapshots, SplittableRandom random) {
    Field cloud = cloud(family, source, snapshots, random);
    // At a fixed droplet number, extinction goes as the water to the power 2/3.
    float thinning = (float) Math.pow(family.waterShare(), 2.0 / 3);
    for (int n = 0; n < cloud.values().length; n++) {
      cloud.values()[n] *= thinning;
    }
    return flightWind.isPresent() ? fromAircraft(cloud, random) : fromOrbit(cloud, random);
  }

  private LabelledScene fromAircraft(Field cloud, SplittableRandom random) {
    SunPosition sun = new SunPosition(random.nextDouble(25, 55), random.nextDouble(360));
    Flight flight = Flight.random(flightWind.orElseThrow(), random);
    List<Camera> cameras = flight.cameras(cloud, sun);
    List<Image> seen =
        renderer.render(
            Sky.of(Medium.open(cloud), Environment.OCEAN, sun),
            cameras.stream().map(camera -> camera.relativeTo(flight.wind())).toList(),
            random.nextLong());
    List<Image> images =
        IntStream.range(0, cameras.size())
            .mapToObj(v -> new Image(cameras.get(v), seen.get(v).radiance()))
            .toList();
    return new LabelledScene(
        new Scene(cloud.grid(), sun, Sensor.expose(images, random)),
        cloud,
        Environment.OCEAN,
        images,
        flight.wind());
  }

  private LabelledScene fromOrbit(Field cloud, SplittableRandom random) {
    Grid grid = cloud.grid();
    boolean standard = random.nextDouble() < STANDARD_SHARE;
    SunPosition sun =
        new SunPosition(standard ? 25 : random.nextDouble(3, 60), random.nextDouble(360));
    Environment environment =
        standard || random.nextBoolean()
            ? Environment.OCEAN
            : new Environment(672, random.nextDouble(0.02, 0.15));
    int side = (int) (2.5 * grid.nx() * (standard ? 1 : 1.15)) + 36;
    List<Camera> cameras =
        (standard ? Formation.standard() : Formation.random(random))
            .cameras(grid.centre(), side, side);
    List<Image> images =
        renderer.render(Sky.of(Medium.open(cloud), environment, sun), cameras, random.nextLong());
    return new LabelledScene(
        new Scene(grid, sun, Sensor.expose(images, random)),
        cloud,
        environment,
        images,
        Vector3.ZERO);
  }

  private Field cloud(
      CloudClass family, CloudSource source, int[] snapshots, SplittableRandom random) {
    boolean field = random.nextDouble() < FIELD_SHARE && flightWind.isEmpty();
    int side = field ? FIELD_SIDE : CloudCutter.TILE;
    double droplets = family.droplets(random);
    Field snapshot = source.extinction(snapshots[random.nextInt(snapshots.length)], droplets);
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
      if (attempt % 20 == 0) {
        snapshot = source.extinction(snapshots[random.nextInt(snapshots.length)], droplets);
      }
      Field patch =
          family.altered()
              ? CloudAlteration.alter(CloudCutter.patch(snapshot, 2 * side, random), side, random)
              : CloudCutter.patch(snapshot, side, random);
      Field cloud = field ? patch : CloudCutter.wholeClouds(patch, side);
      int voxels = CloudCutter.cloudyVoxels(cloud);
      // Standards drop as attempts run out, so that a source of small or large clouds still serves.
      boolean fits = voxels >= FEWEST_VOXELS && voxels <= MOST_VOXELS;
      if (fits || (attempt > ATTEMPTS / 2 && voxels > 0)) {
        return cloud;
      }
      field |= attempt == 3 * ATTEMPTS / 4;
    }
    throw new BadInputException("no cloud found for the class " + family.name());
  }
}
