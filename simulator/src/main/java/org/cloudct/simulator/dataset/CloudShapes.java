package org.cloudct.simulator.dataset;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.core.Seeds;
import org.cloudct.core.cloud.CloudObject;
import org.cloudct.core.cloud.Microphysics;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.simulator.surface.Pattern2d;

/** Kinds of cloud that a random cut of a simulation seldom gives. Fields are extinction, 1/km. */
final class CloudShapes {
  private static final int FEWEST_DEEP_VOXELS = 2500;
  private static final int LAYER_LEVELS = 64;
  private static final double FAINTEST = 0.2;
  private static final int MOST_PATCHES = 40;

  private static final int DECK_SIDE = 128;
  private static final int DECK_LEVEL = 10;
  private static final double DECK_DEPTH = 7;
  private static final double CLOSED = 0.995;

  private CloudShapes() {}

  /**
   * Returns one of a snapshot's large clouds, with the small ones around it; nothing if it has
   * none.
   */
  static Optional<Field> deep(Field snapshot, int side, SplittableRandom random) {
    Field whole = CloudCutter.patch(snapshot, Math.max(snapshot.grid().nx(), side), random);
    List<CloudObject> large =
        CloudObject.find(whole, 0).stream()
            .filter(cloud -> cloud.voxels().length >= FEWEST_DEEP_VOXELS)
            .toList();
    if (large.isEmpty()) {
      return Optional.empty();
    }
    CloudObject chosen = large.get(random.nextInt(large.size()));
    int west = (int) chosen.eastward().getAverage() - side / 2;
    int south = (int) chosen.northward().getAverage() - side / 2;
    Grid from = whole.grid();
    Field window = Field.zeros(Grid.centred(side, side, from.nz(), from.spacing()));
    Grid grid = window.grid();
    for (int n = 0; n < grid.size(); n++) {
      window.values()[n] =
          whole.at(
              Math.floorMod(west + grid.i(n), from.nx()),
              Math.floorMod(south + grid.j(n), from.ny()),
              grid.k(n));
    }
    Field result = CloudCutter.wholeClouds(window, side);
    for (int n : chosen.voxels()) {
      int i = from.i(n) - west;
      int j = from.j(n) - south;
      if (Math.min(i, j) > 0 && Math.max(i, j) < side - 1) {
        result.values()[grid.index(i, j, from.k(n))] = whole.values()[n];
      }
    }
    return Optional.of(result);
  }

  /** Lays random patches over each other, until cloud covers a share of the ground. */
  static Field dense(Field snapshot, int side, double cover, SplittableRandom random) {
    Field field = CloudCutter.patch(snapshot, side, random);
    for (int round = 0; round < MOST_PATCHES && cover(field) < cover; round++) {
      float[] more = CloudCutter.patch(snapshot, side, random).values();
      for (int n = 0; n < more.length; n++) {
        field.values()[n] = Math.max(field.values()[n], more[n]);
      }
    }
    return field;
  }

  /** Gathers the clouds of random patches one by one, until they cover a share of the ground. */
  static Field covering(Field snapshot, int side, double cover, SplittableRandom random) {
    Field field =
        Field.zeros(Grid.centred(side, side, snapshot.grid().nz(), snapshot.grid().spacing()));
    BitSet columns = new BitSet();
    for (int round = 0;
        round < MOST_PATCHES && columns.cardinality() < cover * side * side;
        round++) {
      Field patch = CloudCutter.patch(snapshot, side, random);
      for (CloudObject cloud : CloudObject.find(patch, 0)) {
        if (columns.cardinality() < cover * side * side) {
          for (int n : cloud.voxels()) {
            field.values()[n] = Math.max(field.values()[n], patch.values()[n]);
            columns.set(field.grid().column(n));
          }
        }
      }
    }
    return field;
  }

  /** Makes up a closed deck aloft, and clears its thinnest columns down to a cover. */
  static Field stratocumulus(double cover, double droplets, SplittableRandom random) {
    Field deck =
        Stream.generate(() -> MadeUpClouds.deck(DECK_SIDE, droplets, random))
            .filter(
                field ->
                    cover(field) > CLOSED
                        && lowestLevel(field) >= DECK_LEVEL
                        && meanDepth(field) > DECK_DEPTH)
            .findFirst()
            .orElseThrow();
    Grid grid = deck.grid();
    double[] sums = new double[grid.nx() * grid.ny()];
    for (int n = 0; n < grid.size(); n++) {
      sums[grid.column(n)] += deck.values()[n];
    }
    double least = Arrays.stream(sums).sorted().toArray()[(int) ((1 - cover) * sums.length)];
    for (int n = 0; n < grid.size(); n++) {
      deck.values()[n] = sums[grid.column(n)] < least ? 0 : deck.values()[n];
    }
    return deck;
  }

  private static double meanDepth(Field field) {
    Grid grid = field.grid();
    return field.sum() * grid.spacing().z() / 1000 / (grid.nx() * grid.ny());
  }

  private static int lowestLevel(Field field) {
    return field
        .grid()
        .k(
            IntStream.range(0, field.values().length)
                .filter(n -> field.values()[n] > 0)
                .findFirst()
                .orElse(0));
  }

  /** Returns the share of the columns that hold any cloud. */
  static double cover(Field field) {
    Grid grid = field.grid();
    BitSet columns = new BitSet();
    IntStream.range(0, grid.size())
        .filter(n -> field.values()[n] > 0)
        .forEach(n -> columns.set(grid.column(n)));
    return columns.cardinality() / (double) (grid.nx() * grid.ny());
  }

  /**
   * Makes up a ragged, cellular sheet a few hundred metres thick, whose water grows with height.
   */
  static Field layer(int side, double droplets, SplittableRandom random) {
    Field water = Field.zeros(Grid.centred(side, side, LAYER_LEVELS, CloudCutter.VOXEL));
    Grid grid = water.grid();
    Supplier<Pattern2d> cells =
        () ->
            Pattern2d.of(
                Pattern2d.noise(8 << random.nextInt(2), random.nextDouble(0.5, 0.85), random),
                random.nextDouble(25, 50),
                random);
    Pattern2d depths = cells.get();
    Pattern2d tops = cells.get();
    Pattern2d eddies = cells.get();
    double top = random.nextDouble(700, 2000);
    double thickness = random.nextDouble(100, 350);
    double patchiness = random.nextDouble(0.2, 0.7);
    double relief = random.nextDouble(10, 60);
    double grain = random.nextDouble(0.2, 0.7);
    double rate = Seeds.logUniform(random, 0.3e-3, 2e-3);
    double reach = random.nextDouble(0.3, 0.5) * side * grid.spacing().x();
    double shear = random.nextDouble(0.2, 1.2);
    for (int n = 0; n < grid.size(); n++) {
      Vector3 p = grid.point(grid.i(n), grid.j(n), grid.k(n));
      if (Math.abs(p.z() - top) > 800) {
        continue;
      }
      double depth =
          thickness
              * (1
                  + patchiness * depths.at(p.x(), p.y())
                  - Math.pow(Math.hypot(p.x(), p.y()) / reach, 4));
      double upper = top + relief * tops.at(p.x(), p.y()) + 0.4 * (depth - thickness);
      double above = p.z() - (upper - depth);
      double filled = Math.min(1, (upper - p.z()) / grid.spacing().z() + 0.5);
      if (above > 0 && filled > 0 && depth > 0) {
        water.values()[n] =
            (float)
                (rate
                    * above
                    * filled
                    * Math.exp(
                        grain * (eddies.at(p.x() + shear * p.z(), p.y() + 0.5 * p.z()) - grain)));
      }
    }
    return Microphysics.extinction(water, droplets);
  }

  /** Makes up a sheet that slopes and undulates, and that fades out in wide, faint skirts. */
  static Field veil(int side, double droplets, SplittableRandom random) {
    Field sheet = layer(side, droplets, random);
    Grid grid = sheet.grid();
    Pattern2d waves =
        Pattern2d.of(Pattern2d.noise(32, 0.4, random), random.nextDouble(30, 60), random);
    Pattern2d strength =
        Pattern2d.of(
            Pattern2d.noise(16, random.nextDouble(0.4, 0.7), random),
            random.nextDouble(25, 50),
            random);
    double height = random.nextDouble() * random.nextDouble(2.5);
    double contrast = random.nextDouble(0.2, 0.8);
    double spread = random.nextDouble(0.8);
    Field veil = Field.zeros(grid);
    for (int column = 0; column < side * side; column++) {
      int i = grid.i(column);
      int j = grid.j(column);
      Vector3 p = grid.point(i, j, 0);
      double lift = height * waves.at(p.x(), p.y());
      double scale = Math.exp(contrast * (strength.at(p.x(), p.y()) - contrast / 2));
      for (int k = 0; k < grid.nz(); k++) {
        double value = 0;
        for (int corner = 0; corner < 8; corner++) {
          value +=
              sheet.interpolate(
                      i + spread * ((corner & 1) * 2 - 1),
                      j + spread * ((corner & 2) - 1),
                      k - lift + spread * ((corner >> 2) - 0.5))
                  / 8;
        }
        veil.values()[grid.index(i, j, k)] = value * scale < FAINTEST ? 0 : (float) (value * scale);
      }
    }
    return veil;
  }
}
