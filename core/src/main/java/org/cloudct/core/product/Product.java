package org.cloudct.core.product;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.core.netcdf.Variable;
import org.cloudct.core.preparation.PreparedScene;
import org.cloudct.core.registration.Registration;

/**
 * The answer for a whole grid.
 *
 * @param attributes what files should say of it, each a {@code String} or a {@code Number}
 */
public record Product(
    Grid grid,
    List<ProductTile> tiles,
    Map<String, Object> attributes,
    Optional<Whereabouts> whereabouts) {
  /** The value of the global attribute {@code product_format}. */
  public static final int FORMAT = 1;

  /** The name of the variable that is 1 where carving kept the voxel. */
  public static final String MASK = "cloud_mask";

  /**
   * The attribute that says what the best estimate is. It is the median unless the product says
   * otherwise.
   */
  public static final String ESTIMATE = "statistic";

  /** The name of the map of where the ground lies. */
  public static final String GROUND = "ground_height";

  public static final List<String> AXES = List.of("z", "y", "x");
  private static final byte MASK_FILL = -1;

  /** Where on Earth and when the images were taken. */
  public record Whereabouts(Site site, Instant time) {}

  /** Returns the attributes that say how a product was made. */
  public static Map<String, Object> provenance(
      String modelId,
      List<Integer> used,
      List<Integer> dropped,
      SunPosition sun,
      Vector3 positionSigma,
      Vector3 drift) {
    Function<List<Integer>, String> listed =
        views -> views.stream().map(String::valueOf).collect(Collectors.joining(" "));
    return Map.of(
        "model_id",
        modelId,
        "views_used",
        listed.apply(used),
        "views_dropped",
        listed.apply(dropped),
        "sun_zenith",
        sun.zenithDegrees(),
        "sun_azimuth",
        sun.azimuthDegrees(),
        "position_sigma_x_m",
        positionSigma.x(),
        "position_sigma_y_m",
        positionSigma.y(),
        "position_sigma_z_m",
        positionSigma.z(),
        "drift_east_m_s",
        drift.x(),
        "drift_north_m_s",
        drift.y());
  }

  /** Returns the same of a scene that was prepared in this process. */
  public static Map<String, Object> provenance(String modelId, PreparedScene scene) {
    Registration registration = scene.registration();
    Map<String, Object> attributes =
        new TreeMap<>(motion(registration.motion().shear(), registration.driftSigma()));
    attributes.putAll(
        provenance(
            modelId,
            scene.numbers(),
            registration.corrections().stream()
                .filter(c -> !c.used())
                .map(Registration.Correction::view)
                .toList(),
            scene.sun(),
            registration.positionSigma(),
            registration.drift()));
    return attributes;
  }

  /**
   * Returns the attributes for the change of the clouds' drift with height, 1/s, and for the
   * drift's error, m/s; none if the views are of one moment.
   */
  public static Map<String, Object> motion(Vector3 shear, double driftSigma) {
    return driftSigma == 0
        ? Map.of()
        : Map.of(
            "shear_east_per_s",
            shear.x(),
            "shear_north_per_s",
            shear.y(),
            "drift_sigma_m_s",
            driftSigma);
  }

  /** Returns a statistic on the whole grid, NaN where nothing is known. */
  public Field field(Statistic statistic) {
    Field field = Field.zeros(grid);
    tiles.forEach(tile -> tile.paint(statistic, field, 0, 0));
    return field;
  }

  /** Whether the product has water, droplet size and columns. */
  public boolean hasWater() {
    return tiles.stream().anyMatch(tile -> tile.water().isPresent());
  }

  public Field field(WaterStatistic statistic) {
    Field field = Field.zeros(grid);
    tiles.forEach(tile -> tile.paint(statistic, field, 0, 0));
    return field;
  }

  /** Returns a statistic of every column, NaN where it is not known. */
  public Plane map(ColumnStatistic statistic) {
    return map(tile -> tile.values(statistic));
  }

  /** Whether the product is of polarised frames, and so says what its radii rest on. */
  public boolean hasDroplets() {
    return tiles.stream().anyMatch(tile -> tile.droplets().isPresent());
  }

  public Plane map(DropletStatistic statistic) {
    return map(tile -> tile.values(statistic));
  }

  /** Returns the cloudbows of the large clouds, the largest first. */
  public List<Cloudbow> cloudbows() {
    return tiles.stream()
        .flatMap(tile -> tile.droplets().stream())
        .flatMap(droplets -> droplets.cloudbows().stream())
        .sorted(Comparator.comparingDouble(bow -> -bow.area()))
        .toList();
  }

  /** Returns the z of the ground under every column, m. */
  public Plane ground() {
    return map(ProductTile::groundHeights);
  }

  private Plane map(Function<ProductTile, float[]> columns) {
    float[] values = new float[grid.nx() * grid.ny()];
    for (ProductTile tile : tiles) {
      float[] own = columns.apply(tile);
      for (int n = 0; n < own.length; n++) {
        values[tile.tile().placeIn(grid, n)] = own[n];
      }
    }
    return new Plane(grid.nx(), grid.ny(), values);
  }

  public Field mask() {
    Field field = Field.zeros(grid);
    tiles.forEach(tile -> tile.paintMask(field, 0, 0));
    return field;
  }

  public Set<QualityFlag> flags() {
    return tiles.stream()
        .flatMap(tile -> tile.flags().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Describes the product by the CF conventions. No volume is built until it is asked for. */
  public Dataset toDataset() {
    Map<String, Object> global = new TreeMap<>(attributes);
    global.putAll(
        Map.of(
            "Conventions",
            "CF-1.10",
            "title",
            "Cloud extinction from multi-view images",
            "source",
            "CloudCT ground-station processor, ProbCT method",
            "product_format",
            FORMAT,
            "z_reference",
            zReference(),
            "quality_flags",
            QualityFlag.describe(flags())));
    List<Variable> variables = new ArrayList<>(GridAxes.variables(grid));
    whereabouts.ifPresent(known -> variables.addAll(Geolocation.variables(grid, known)));
    for (Statistic statistic : Statistic.ALL) {
      Map<String, Object> described = described(statistic.units(), statistic.meaning());
      if (statistic == Statistic.MEDIAN) {
        described.putAll(
            Map.of(
                ESTIMATE,
                attributes.getOrDefault(ESTIMATE, "median"),
                "standard_name",
                "volume_extinction_coefficient_in_air_due_to_cloud_particles"));
      }
      variables.add(
          volume(
              statistic.variable(), NumberType.FLOAT, described, () -> field(statistic).values()));
    }
    variables.add(
        volume(
            MASK,
            NumberType.BYTE,
            new TreeMap<>(
                Map.of(
                    "units",
                    "1",
                    "long_name",
                    "1 where space carving kept the voxel",
                    "_FillValue",
                    MASK_FILL)),
            () -> maskBytes(mask())));
    variables.add(
        columns(
            GROUND,
            "m",
            "z of the ground: as the images show it, and else 0",
            () -> ground().values()));
    if (hasWater()) {
      WaterStatistic.ALL.forEach(
          statistic ->
              variables.add(
                  volume(
                      statistic.variable(),
                      NumberType.FLOAT,
                      described(statistic.units(), statistic.meaning()),
                      () -> field(statistic).values())));
      ColumnStatistic.ALL.forEach(
          statistic ->
              variables.add(
                  columns(
                      statistic.variable(),
                      statistic.units(),
                      statistic.meaning(),
                      () -> map(statistic).values())));
    }
    if (hasDroplets()) {
      DropletStatistic.ALL.forEach(
          statistic ->
              variables.add(
                  columns(
                      statistic.variable(),
                      "1",
                      statistic.meaning(),
                      () -> map(statistic).values())));
    }
    return new Dataset(global, variables);
  }

  private String zReference() {
    return "z is measured from "
        + whereabouts
            .map(
                known ->
                    known.site().curved()
                        ? "the WGS 84 ellipsoid"
                        : "the plane that touches the WGS 84 ellipsoid at the origin")
            .orElse("the zero of the scene's own z")
        + "; the ground is at z = "
        + GROUND;
  }

  private static Map<String, Object> described(String units, String meaning) {
    return new TreeMap<>(Map.of("units", units, "long_name", meaning, "_FillValue", Float.NaN));
  }

  private Variable columns(String name, String units, String meaning, Supplier<Object> source) {
    return new Variable(
        name,
        List.of("y", "x"),
        List.of(grid.ny(), grid.nx()),
        NumberType.FLOAT,
        located(described(units, meaning)),
        source);
  }

  private Map<String, Object> located(Map<String, Object> described) {
    if (whereabouts.isPresent()) {
      described.putAll(Geolocation.REFERENCES);
    }
    return described;
  }

  private Variable volume(
      String name, NumberType type, Map<String, Object> described, Supplier<Object> source) {
    return new Variable(
        name, AXES, List.of(grid.nz(), grid.ny(), grid.nx()), type, located(described), source);
  }

  /** Returns a mask as files store it. */
  public static byte[] maskBytes(Field mask) {
    byte[] bytes = new byte[mask.values().length];
    for (int n = 0; n < bytes.length; n++) {
      bytes[n] = Float.isNaN(mask.values()[n]) ? MASK_FILL : (byte) mask.values()[n];
    }
    return bytes;
  }
}
