package org.cloudct.core.preparation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.SunPosition;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.registration.Registration;

/** A scene whose usable views are registered and calibrated to each other. */
public record PreparedScene(
    Grid grid,
    SunPosition sun,
    List<Exposure> exposures,
    Registration registration,
    Set<QualityFlag> flags) {
  /** Moves every camera, and so the reconstructed field, by an offset in metres. */
  public PreparedScene shifted(Vector3 offset) {
    return new PreparedScene(
        grid,
        sun,
        exposures.stream()
            .map(
                e ->
                    e.withView(
                        e.view()
                            .withCamera(
                                e.camera()
                                    .withPose(
                                        e.camera().position().plus(offset),
                                        e.camera().rotation()))))
            .toList(),
        registration,
        flags);
  }

  /** Returns this scene without one satellite's view. */
  public PreparedScene without(int satellite) {
    return new PreparedScene(
        grid,
        sun,
        exposures.stream().filter(e -> e.view().satellite() != satellite).toList(),
        registration,
        flags);
  }

  public PreparedScene flagged(QualityFlag flag) {
    Set<QualityFlag> more = EnumSet.of(flag);
    more.addAll(flags);
    return new PreparedScene(grid, sun, exposures, registration, more);
  }

  /** Returns the satellites whose views are used. */
  public List<Integer> satellites() {
    return exposures.stream().map(exposure -> exposure.view().satellite()).toList();
  }
}
