package org.cloudct.simulator.transfer;

import java.util.stream.IntStream;
import java.util.List;
import org.cloudct.simulator.optics.PhaseFunction;
import org.cloudct.core.Seeds;
import java.util.SplittableRandom;
import org.cloudct.core.geometry.Vector3;

/**
 * A solved sky, from which any line of sight toward one of a few distant cameras can be read.
 *
 * <p>Photons from the sun, the sky and the surface give the multiply scattered source in the cloud.
 * Single scattering and attenuation are integrated along each line of sight, free of noise. The
 * droplets' forward peak counts as not scattered.
 */
public final class LightField {
  private static final double PEAK_DEGREES = 22;
  private static final int CHUNKS = 8;
  private static final double AMBIENT_SHARE = 0.5;
  /** Longest step along a line of sight, as scaled optical depth at the cell's densest corner. */
  private static final double STEP_DEPTH = 0.5;
  private static final double SURFACE_MARGIN = 3000;

  private final Sky sky;
  private final Medium medium;
  private final Vector3 sun;
  private final PhaseFunction.Truncated truncated;
  private final ClearAir air;
  private final SunBeam beam;
  private final DiffuseSource source;
  private final Raster surface;
  /** Irradiance that the cloud scatters onto the surface. */
  private final float[] cloudGlow;
  private final double sunOnSurface;

  private record Scores(DiffuseSource.Tally cloud, float[] surface) {}

  /** Starts a photon, the n-th of all, and returns its power. */
  private interface Emitter {
    double launch(Photon photon, long n, SplittableRandom random);
  }

  /**
   * Solves a sky.
   *
   * @param toCameras unit directions from the cloud to the cameras
   * @param photonsPerVoxel solar photons for each cloudy voxel
   */
  public LightField(Sky sky, List<Vector3> toCameras, int photonsPerVoxel, long seed) {
    this.sky = sky;
    medium = sky.cloud();
    sun = sky.sun().direction();
    truncated = sky.scatterer().phase().truncate(PEAK_DEGREES);
    air = new ClearAir(sky);
    beam = new SunBeam(medium, sun, truncated.kept());
    source = new DiffuseSource(medium, truncated.phase(), toCameras);
    surface = new Raster(medium, 0.25, Vector3.ZERO, SURFACE_MARGIN);
    cloudGlow = new float[surface.size()];
    sunOnSurface = sun.z() * air.transmittance(0, sun.z());
    if (beam.interceptedPower() > 0) {
      long solar = (long) photonsPerVoxel * Math.max(100, medium.cloudyNodes());
      double power = beam.interceptedPower() * air.transmittance(medium.nodes.centre().z(), sun.z()) / solar;
      trace(solar, seed, 1, (photon, n, random) -> {
        beam.launch(photon, (n + 0.5) / solar, random);
        return power;
      });
      long ambient = (long) (AMBIENT_SHARE * solar);
      trace(ambient, ~seed, 0, (photon, n, random) -> launchAmbient(photon, random) / ambient);
      source.solve(truncated.kept());
    }
  }

  /** Traces photons, and scores their collisions from number {@code firstScored} on. */
  private void trace(long photons, long seed, int firstScored, Emitter emitter) {
    List<Scores> parts = IntStream.range(0, CHUNKS).parallel().mapToObj(chunk -> {
      SplittableRandom random = Seeds.stream(seed, chunk);
      Photon photon = new Photon(medium, random);
      Scores scores = new Scores(source.newTally(), new float[cloudGlow.length]);
      for (long n = photons * chunk / CHUNKS; n < photons * (chunk + 1) / CHUNKS; n++) {
        follow(photon, emitter.launch(photon, n, random), firstScored, scores);
      }
      return scores;
    }).toList();
    for (Scores part : parts) {
      source.merge(part.cloud());
      // Ambient light that the cloud sends down only replaces the skylight that it hides.
      for (int n = 0; firstScored > 0 && n < cloudGlow.length; n++) { cloudGlow[n] += part.surface()[n]; }
    }
  }

  private void follow(Photon photon, double launched, int firstScored, Scores scores) {
    double power = launched;
    int order = 0;
    for (; photon.collide(truncated.kept(), Double.MAX_VALUE); order++) {
      power *= sky.scatterer().albedo();
      if (order >= firstScored) { scores.cloud().add(photon, power); }
      photon.scatter(truncated.phase());
    }
    if (order > 0 && photon.uz < -0.01) {
      photon.advance(-photon.z / photon.uz);
      int index = surface.index((int) Math.round(surface.col(photon.x)), (int) Math.round(surface.row(photon.y)));
      if (index >= 0) { scores.surface()[index] += (float) (power / (surface.stepX * surface.stepY)); }
    }
  }

  /** Starts light from the sky or the surface on the medium's box; returns radiance times etendue. */
  private double launchAmbient(Photon photon, SplittableRandom random) {
    Vector3 box = medium.extent();
    double[] areas = {medium.periodic ? 0 : box.y() * box.z(), medium.periodic ? 0 : box.x() * box.z(), box.x() * box.y()};
    double total = areas[0] + areas[1] + areas[2];
    double pick = random.nextDouble() * total;
    int axis = pick < areas[0] ? 0 : pick < areas[0] + areas[1] ? 1 : 2;
    double[] place = {random.nextDouble(), random.nextDouble(), random.nextDouble()};
    double[] inward = new double[3];
    place[axis] = random.nextInt(2);
    inward[axis] = 1 - 2 * place[axis];
    Vector3 normal = new Vector3(inward[0], inward[1], inward[2]);
    photon.launch(medium.nodes.first().plus(new Vector3(place[0] * box.x(), place[1] * box.y(), place[2] * box.z())), normal);
    photon.diffuseFrom(normal);
    double back = photon.z / Math.max(0.01, photon.uz);
    double below = photon.uz > 0 ? surfaceRadiance(photon.x - back * photon.ux, photon.y - back * photon.uy) : 0;
    return air.ambient(medium.nodes.centre().z(), photon.uz, below) * Math.PI * 2 * total;
  }

  private double surfaceRadiance(double x, double y) {
    double glow = surface.interpolate(x, y, n -> n < 0 ? 0 : cloudGlow[n]);
    return sky.surfaceAlbedo() / Math.PI * (sunOnSurface * beam.transmittance(x, y, 0) + air.skylight() + glow);
  }

  /** Returns a reader of radiance toward one of the cameras, for use by one thread. */
  public Sight sight(int view) { return new Sight(view); }

  /** Lines of sight from one camera. */
  public final class Sight {
    private final CellWalk walk = new CellWalk(medium);
    private final int view;

    private Sight(int view) { this.view = view; }

    /** Returns the radiance, 1/sr, seen from a point along a downward unit direction. */
    public double radiance(Vector3 from, Vector3 ray) {
      Vector3 ground = from.plus(ray.times(-from.z() / ray.z()));
      double clear = air.pathRadiance(0, ray) + air.transmittance(0, -ray.z()) * surfaceRadiance(ground.x(), ground.y());
      walk.start(from, ray);
      if (!walk.next()) { return clear; }
      double height = from.z() + walk.enter * ray.z();
      double single = sky.scatterer().albedo() * sky.scatterer().phase().density(ray.dot(sun)) / truncated.kept() * air.transmittance(height, sun.z());
      double through = 1;
      double emitted = 0;
      do {
        double length = walk.leave - walk.enter;
        int steps = 1 + (int) (length * Math.max(0.05, truncated.kept() * medium.majorant[walk.cell] / STEP_DEPTH));
        for (int s = 0; s < steps; s++) {
          double distance = walk.enter + (s + 0.5) * length / steps;
          double stopped = through * (1 - Math.exp(-truncated.kept() * walk.extinctionAt(distance) * length / steps));
          double sunlight = beam.transmittance(from.x() + distance * ray.x(), from.y() + distance * ray.y(), from.z() + distance * ray.z());
          emitted += stopped * (single * sunlight + source.at(walk, view));
          through -= stopped;
        }
      } while (through > 1e-3 && walk.next());
      return through * clear + (1 - through) * air.pathRadiance(height, ray) + air.transmittance(height, -ray.z()) * emitted;
    }
  }
}
