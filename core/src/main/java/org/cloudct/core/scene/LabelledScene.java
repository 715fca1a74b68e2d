package org.cloudct.core.scene;

import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cloudct.core.cloud.Microphysics;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.netcdf.Variable;

/**
 * A scene with the extinction (1/km) and the noise-free images that it came from, and the wind
 * (m/s) during a scan.
 *
 * @param radius the droplets' effective radius, um, if it is known
 * @param terms if present, files hold these in place of the noise-free images
 */
public record LabelledScene(
    Scene scene,
    Field truth,
    Environment environment,
    List<Image> images,
    Vector3 wind,
    Optional<Field> radius,
    List<ImageTerms> terms) {
  /** Terms are stored in 16 bits, in steps of this. */
  private static final float TERM_STEP = 4e-5f;

  /** Makes a scene with no droplet sizes and no terms. */
  public LabelledScene(
      Scene scene, Field truth, Environment environment, List<Image> images, Vector3 wind) {
    this(scene, truth, environment, images, wind, Optional.empty(), List.of());
  }

  /** Writes a scene file. All views must have one size. */
  public void write(Path path, String title) {
    Grid grid = scene.grid();
    Camera first = scene.views().get(0).camera();
    int views = scene.views().size();
    ShortBuffer counts = ShortBuffer.allocate(views * first.width() * first.height());

    scene.views().forEach(view -> counts.put(view.counts()));

    List<String> pixelAxes = List.of("view", "row", "col");
    List<Integer> pixelShape = List.of(views, first.height(), first.width());
    List<Variable> variables = new ArrayList<>(GridAxes.variables(grid));
    variables.addAll(
        List.of(
            Variable.of("counts", pixelAxes, pixelShape, counts.array(), Map.of("units", "1")),
            perView("gain", "sr-1", List.of(), v -> DoubleStream.of(v.gain())),
            perView("camera_position", "m", List.of("three"), v -> flat(v.camera().position())),
            perView(
                "camera_rotation",
                "1",
                List.of("axis", "three"),
                v ->
                    flat(
                        v.camera().rotation().x(),
                        v.camera().rotation().y(),
                        v.camera().rotation().z())),
            perView(
                "focal_length", "pixel", List.of(), v -> DoubleStream.of(v.camera().focalLength())),
            perView(
                "principal_point",
                "pixel",
                List.of("two"),
                v ->
                    DoubleStream.of(
                        v.camera().principalPoint().col(), v.camera().principalPoint().row())),
            scalar("sun_zenith", "degree", scene.sun().zenithDegrees()),
            scalar("sun_azimuth", "degree", scene.sun().azimuthDegrees()),
            scalar("wavelength", "nm", environment.wavelengthNm()),
            scalar("surface_albedo", "1", environment.surfaceAlbedo()),
            volume("extinction", "km-1", truth)));
    if (terms.isEmpty()) {
      FloatBuffer radiance = FloatBuffer.allocate(counts.capacity());
      images.forEach(image -> radiance.put(image.radiance()));
      variables.add(
          Variable.of(
              "radiance", pixelAxes, pixelShape, radiance.array(), Map.of("units", "sr-1")));
    } else {
      for (int t = 0; t < ImageTerms.VARIABLES.size(); t++) {
        variables.add(
            Variable.of(
                ImageTerms.VARIABLES.get(t),
                pixelAxes,
                pixelShape,
                packed(t),
                Map.of("units", t == 0 ? "sr-1" : "1", "scale_factor", TERM_STEP)));
      }
    }
    radius.ifPresent(
        sizes ->
            variables.addAll(
                List.of(
                    volume("effective_radius", "um", sizes),
                    volume("liquid_water", "g m-3", Microphysics.liquidWater(truth, sizes)))));
    if (environment.aerosolDepth() > 0) {
      variables.add(scalar("aerosol_optical_depth", "1", environment.aerosolDepth()));
    }
    environment.windSpeed().ifPresent(speed -> variables.add(scalar("wind_speed", "m s-1", speed)));
    if (first.scan().isPresent()) {
      variables.addAll(
          List.of(
              perView(
                  "camera_velocity",
                  "m s-1",
                  List.of("three"),
                  v -> flat(v.camera().scan().orElseThrow().velocity())),
              Variable.of(
                  "wind",
                  List.of("three"),
                  List.of(3),
                  flat(wind).toArray(),
                  Map.of("units", "m s-1")),
              perView(
                  "row_seconds",
                  "s",
                  List.of(),
                  v -> DoubleStream.of(v.camera().scan().orElseThrow().rowSeconds())),
              perView(
                  "view_time",
                  "s",
                  List.of(),
                  v -> DoubleStream.of(v.camera().scan().orElseThrow().time()))));
    }
    new Dataset(Map.of("title", title, "scene_format", SceneFile.FORMAT), variables).write(path);
  }

  private short[] packed(int term) {
    ShortBuffer steps = ShortBuffer.allocate(terms.size() * terms.get(0).scattered().length);
    for (ImageTerms view : terms) {
      for (float value : view.all().get(term)) {
        steps.put((short) Math.min(Short.MAX_VALUE, Math.round(value / TERM_STEP)));
      }
    }
    return steps.array();
  }

  private static Variable volume(String name, String units, Field field) {
    Grid grid = field.grid();
    return Variable.of(
        name,
        List.of("z", "y", "x"),
        List.of(grid.nz(), grid.ny(), grid.nx()),
        field.values(),
        Map.of("units", units));
  }

  private Variable perView(
      String name, String units, List<String> inner, Function<View, DoubleStream> values) {
    return Variable.of(
        name,
        Stream.concat(Stream.of("view"), inner.stream()).toList(),
        Stream.concat(
                Stream.of(scene.views().size()), inner.stream().map(d -> d.equals("two") ? 2 : 3))
            .toList(),
        scene.views().stream().flatMapToDouble(values).toArray(),
        Map.of("units", units));
  }

  private static Variable scalar(String name, String units, double value) {
    return Variable.of(name, List.of(), List.of(), new double[] {value}, Map.of("units", units));
  }

  private static DoubleStream flat(Vector3... vectors) {
    return Arrays.stream(vectors).flatMapToDouble(v -> DoubleStream.of(v.x(), v.y(), v.z()));
  }
}
