package org.cloudct.core.scene;

import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.core.camera.Mosaic;
import org.cloudct.core.camera.RawView;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.netcdf.Variable;

/** What a scene file says of its views. They must have one size and one bit depth. */
record ViewVariables(List<RawView> views) {
  List<Variable> all() {
    Camera first = views.get(0).camera();
    ShortBuffer counts = ShortBuffer.allocate(views.size() * first.width() * first.height());
    for (RawView view : views) {
      short[] levels = view.levels().clone();
      view.invalid().stream().forEach(p -> levels[p] = View.MISSING);
      counts.put(levels);
    }
    List<Variable> variables =
        new ArrayList<>(
            List.of(
                pixels("counts", counts.array(), Map.of("units", "1")),
                each("gain", "sr-1", RawView::gain),
                several("camera_position", "m", List.of("three"), v -> flat(v.camera().position())),
                several(
                    "camera_rotation",
                    "1",
                    List.of("axis", "three"),
                    v ->
                        flat(
                            v.camera().rotation().x(),
                            v.camera().rotation().y(),
                            v.camera().rotation().z())),
                each("focal_length", "pixel", v -> v.camera().focalLength()),
                several(
                    "principal_point",
                    "pixel",
                    List.of("two"),
                    v ->
                        DoubleStream.of(
                            v.camera().principalPoint().col(),
                            v.camera().principalPoint().row()))));
    if (IntStream.range(0, views.size()).anyMatch(v -> views.get(v).satellite() != v)) {
      variables.add(each("satellite", "1", RawView::satellite));
    }
    if (first.scan().isPresent() || views.stream().anyMatch(v -> v.camera().time() != 0)) {
      variables.add(each("view_time", "s", v -> v.camera().time()));
    }
    if (first.scan().isPresent()) {
      variables.add(
          several(
              "camera_velocity",
              "m s-1",
              List.of("three"),
              v -> flat(v.camera().scan().orElseThrow().velocity())));
      variables.add(each("row_seconds", "s", v -> v.camera().scan().orElseThrow().rowSeconds()));
    }
    variables.addAll(sensor());
    return variables;
  }

  private List<Variable> sensor() {
    List<Variable> variables = new ArrayList<>();
    RawView first = views.get(0);
    if (first.bitDepth() != RawView.USUAL_BITS) {
      variables.add(
          Variable.of(
              "bit_depth",
              List.of(),
              List.of(),
              new double[] {first.bitDepth()},
              Map.of("units", "1")));
    }
    if (views.stream().allMatch(v -> v.calibration().mosaic().isPresent())) {
      Function<RawView, Mosaic> mosaic = v -> v.calibration().mosaic().orElseThrow();
      variables.add(
          several(
              "polariser_angle",
              "degree",
              List.of("cell_row", "cell_col"),
              v -> mosaic.apply(v).degrees().stream().mapToDouble(Double::doubleValue)));
      variables.add(each("polariser_efficiency", "1", v -> mosaic.apply(v).efficiency()));
    }
    if (views.stream().allMatch(v -> v.calibration().noise().isPresent())) {
      Function<RawView, Noise> noise = v -> v.calibration().noise().orElseThrow();
      variables.add(each("electrons_per_level", "1", v -> noise.apply(v).electronsPerLevel()));
      variables.add(each("read_noise", "1", v -> noise.apply(v).readElectrons()));
    }
    return variables;
  }

  /** Returns a variable with a value for each pixel of each view. */
  Variable pixels(String name, Object values, Map<String, Object> attributes) {
    Camera first = views.get(0).camera();
    return Variable.of(
        name,
        List.of("view", "row", "col"),
        List.of(views.size(), first.height(), first.width()),
        values,
        attributes);
  }

  private Variable each(String name, String units, ToDoubleFunction<RawView> value) {
    return several(name, units, List.of(), view -> DoubleStream.of(value.applyAsDouble(view)));
  }

  private Variable several(
      String name, String units, List<String> inner, Function<RawView, DoubleStream> values) {
    return Variable.of(
        name,
        Stream.concat(Stream.of("view"), inner.stream()).toList(),
        Stream.concat(
                Stream.of(views.size()),
                inner.stream().map(axis -> axis.matches("axis|three") ? 3 : 2))
            .toList(),
        views.stream().flatMapToDouble(values).toArray(),
        Map.of("units", units));
  }

  private static DoubleStream flat(Vector3... vectors) {
    return Arrays.stream(vectors).flatMapToDouble(v -> DoubleStream.of(v.x(), v.y(), v.z()));
  }
}
