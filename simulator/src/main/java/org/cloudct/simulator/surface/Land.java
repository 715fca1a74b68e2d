package org.cloudct.simulator.surface;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cloudct.core.geometry.Vector3;

/** Made-up matte ground: fields, woods, roads, towns, dunes and lakes, in any mixture. */
public record Land(double albedo, Pattern2d reflectance) implements Surface {
  private static final int SIDE = Pattern2d.SIDE;

  /** Draws ground of a mean albedo. */
  public static Land random(double albedo, SplittableRandom random) {
    // The map is built as the logarithm of reflectance.
    float[] map = Pattern2d.noise(8 << random.nextInt(4), random.nextDouble(0.45, 0.95), random);
    boolean farmed = random.nextDouble() < 0.7;
    float relief = (float) (farmed ? random.nextDouble(0.02, 0.25) : random.nextDouble(0.05, 0.5));
    for (int n = 0; n < map.length; n++) {
      map[n] *= relief;
    }
    if (farmed) {
      addFields(map, random);
    }
    for (int kind = random.nextInt(4); kind > 0; kind--) {
      addCover(map, random);
    }
    for (int road = random.nextInt(2) * random.nextInt(14); road > 0; road--) {
      addRoad(map, random);
    }
    double sum = 0;
    for (int n = 0; n < map.length; n++) {
      map[n] = (float) Math.exp(map[n]);
      sum += map[n];
    }
    for (int n = 0; n < map.length; n++) {
      map[n] = (float) Math.min(0.6, map[n] * albedo * map.length / sum);
    }
    return new Land(albedo, Pattern2d.of(map, random.nextDouble(12, 24), random));
  }

  /** Each cell joins the nearest of some scattered points, by a round or a square measure. */
  private static void addFields(float[] map, SplittableRandom random) {
    int wide = 8 << random.nextInt(3);
    int deep = 8 << random.nextInt(2);
    int across = SIDE / wide;
    int down = SIDE / deep;
    double[] points = random.doubles(2L * across * down).toArray();
    double contrast = random.nextDouble(0.15, 0.6);
    double[] shades =
        DoubleStream.generate(() -> contrast * random.nextGaussian())
            .limit((long) across * down)
            .toArray();
    boolean square = random.nextBoolean();
    for (int n = 0; n < map.length; n++) {
      int row = n / SIDE;
      double u = n % SIDE / (double) wide;
      double v = row / (double) deep;
      double least = Double.MAX_VALUE;
      int nearest = 0;
      for (int t = 0; t < 9; t++) {
        int i = (int) u + t % 3 - 1;
        int j = (int) v + t / 3 - 1;
        int field = (j & (down - 1)) * across + (i & (across - 1));
        double a = Math.abs(i + points[2 * field] - u);
        double b = Math.abs(j + points[2 * field + 1] - v);
        double distance = square ? (a > b ? a : b) : a * a + b * b;
        if (distance < least) {
          least = distance;
          nearest = field;
        }
      }
      map[n] += (float) shades[nearest];
    }
  }

  /** Covers ragged patches with dark wood or water, or with bright sand or roofs. */
  private static void addCover(float[] map, SplittableRandom random) {
    float[] where = Pattern2d.noise(16 << random.nextInt(4), random.nextDouble(0.4, 0.75), random);
    boolean dark = random.nextDouble() < 0.7;
    double edge = dark ? random.nextDouble(-0.7, 1.5) : random.nextDouble(1, 2.5);
    double level = dark ? random.nextDouble(-1.6, -0.4) : random.nextDouble(0.3, 1.1);
    double grain = random.nextDouble() * random.nextDouble(dark ? 0.3 : 1.2);
    double kept = random.nextDouble(0.3);
    for (int n = 0; n < map.length; n++) {
      if (where[n] > edge) {
        map[n] = (float) (kept * map[n] + level + grain * (random.nextDouble() - 0.5));
      }
    }
  }

  private static void addRoad(float[] map, SplittableRandom random) {
    double x = random.nextDouble(SIDE);
    double y = random.nextDouble(SIDE);
    double heading = random.nextDouble(2 * Math.PI);
    double bend = random.nextDouble(0.08);
    float level = (float) random.nextDouble(-0.8, 0.9);
    for (int step = random.nextInt(2 * SIDE); step > 0; step--) {
      heading += bend * random.nextGaussian();
      x += Math.cos(heading);
      y += Math.sin(heading);
      map[((int) Math.floor(y) & (SIDE - 1)) * SIDE + ((int) Math.floor(x) & (SIDE - 1))] = level;
    }
  }

  @Override
  public double direct(double x, double y, Vector3 toSun, Vector3 toCamera) {
    return reflectance.at(x, y);
  }

  @Override
  public double diffuse(double x, double y, Vector3 toCamera) {
    return reflectance.at(x, y);
  }
}
