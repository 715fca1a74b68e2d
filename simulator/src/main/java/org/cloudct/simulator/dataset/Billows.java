package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cloudct.core.Seeds;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.simulator.surface.Pattern2d;

/**
 * Makes up wide, translucent clouds out of soft lumps of many sizes, at many heights. If sheets
 * were the only wide clouds in a set, a network would flatten every wide cloud into one.
 */
final class Billows {
  private static final int LEVELS = 64;
  private static final double FAINTEST = 0.2;
  private static final double DENSEST = 45;

  /** Gaussian, with these standard deviations in metres. */
  private record Lump(Vector3 centre, Vector3 size, double strength) {
    double at(Vector3 point) {
      Vector3 away = point.minus(centre);
      double x = away.x() / size.x();
      double y = away.y() / size.y();
      double z = away.z() / size.z();
      double square = x * x + y * y + z * z;
      return square > 12 ? 0 : strength * Math.exp(-square / 2);
    }
  }

  private Billows() {}

  /** Returns extinction, 1/km, on a grid of so many voxels a side. */
  static Field of(int side, SplittableRandom random) {
    Field field = Field.zeros(Grid.centred(side, side, LEVELS, CloudCutter.VOXEL));
    Grid grid = field.grid();
    List<Lump> lumps = lumps(side * grid.spacing().x(), random);
    List<Pattern2d> eddies =
        Stream.generate(
                () ->
                    Pattern2d.of(
                        Pattern2d.noise(4 << random.nextInt(2), 0.7, random),
                        random.nextDouble(30, 55),
                        random))
            .limit(3)
            .toList();
    double grain = random.nextDouble(0.15, 0.45);
    // Taking a little from everywhere sharpens the edges.
    double erosion = Seeds.logUniform(random, 0.05, 0.8);
    double[] columns = new double[side * side];
    for (int n = 0; n < grid.size(); n++) {
      Vector3 p = grid.point(grid.i(n), grid.j(n), grid.k(n));
      double sum = 0;
      for (Lump lump : lumps) {
        sum += lump.at(p);
      }
      if (sum > 0) {
        double noise =
            eddies.get(0).at(p.x() + 0.6 * p.z(), p.y())
                + eddies.get(1).at(p.x(), p.y() - 0.6 * p.z())
                + eddies.get(2).at(p.x() - 0.6 * p.z(), p.y() + 0.6 * p.z());
        field.values()[n] = (float) Math.max(0, sum * Math.exp(grain * noise) - erosion);
        columns[grid.column(n)] += field.values()[n] * grid.spacing().z() / 1000;
      }
    }
    double scale = Seeds.logUniform(random, 0.7, 4) / typical(columns);
    for (int n = 0; n < grid.size(); n++) {
      double value = field.values()[n] * scale;
      field.values()[n] = value < FAINTEST ? 0 : (float) Math.min(DENSEST, value);
    }
    return field;
  }

  private static List<Lump> lumps(double width, SplittableRandom random) {
    double reachEast = width * random.nextDouble(0.2, 0.38);
    double reachNorth = width * random.nextDouble(0.2, 0.38);
    double height = random.nextDouble(800, 1900);
    double scatter = random.nextDouble(30, 130);
    double flatness = random.nextDouble(0.4, 1);
    return Stream.generate(
            () -> {
              double angle = random.nextDouble(2 * Math.PI);
              double out = Math.sqrt(random.nextDouble());
              double size = Seeds.logUniform(random, 45, 190);
              return new Lump(
                  new Vector3(
                      reachEast * out * Math.cos(angle),
                      reachNorth * out * Math.sin(angle),
                      height + scatter * random.nextGaussian()),
                  new Vector3(
                      size * random.nextDouble(0.6, 1.3),
                      size * random.nextDouble(0.6, 1.3),
                      flatness * Math.sqrt(80 * size)),
                  Math.sqrt(80 / size) * Math.exp(0.5 * random.nextGaussian()));
            })
        .limit(random.nextInt(30, 150))
        .toList();
  }

  /** Returns the optical depth of the column in which the average droplet lies. */
  private static double typical(double[] columns) {
    double sum = 0;
    double squares = 0;
    for (double column : columns) {
      sum += column;
      squares += column * column;
    }
    return squares / sum;
  }
}
