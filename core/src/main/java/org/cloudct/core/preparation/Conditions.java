package org.cloudct.core.preparation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.cloudct.core.Robust;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.scene.Scene;

/** Tells when a scene is unlike those that the method works on. */
final class Conditions {
  private static final double LOW_SUN_DEGREES = 60;
  private static final double DARK_DEGREES = 75;

  /** Background reflectance: an albedo of about 0.2 under clear air. */
  private static final double BRIGHT = 0.22;

  private static final double LEAST_CLEAR_SHARE = 0.1;
  private static final double SATURATED_SHARE = 0.001;
  private static final double SIZE_RATIO = 1.3;

  private Conditions() {}

  static Set<QualityFlag> of(Scene scene, List<Exposure> exposures) {
    Set<QualityFlag> flags = EnumSet.noneOf(QualityFlag.class);
    if (scene.sun().zenithDegrees() > LOW_SUN_DEGREES) {
      flags.add(QualityFlag.LOW_SUN);
    }
    if (scene.sun().zenithDegrees() > DARK_DEGREES || exposures.isEmpty()) {
      flags.add(QualityFlag.TOO_DARK);
      return flags;
    }
    if (median(exposures, e -> e.backgroundReflectance(scene.sun())) > BRIGHT) {
      flags.add(QualityFlag.BRIGHT_SURFACE);
    }
    // Cloud mistaken for a background is uneven; an even, bright deck cannot be told from bright
    // ground.
    if (median(exposures, e -> e.background().share()) < LEAST_CLEAR_SHARE
        || (flags.contains(QualityFlag.BRIGHT_SURFACE)
            && median(exposures, e -> e.background().share()) < 0.5)) {
      flags.add(QualityFlag.OVERCAST);
    }
    Vector3 voxel = scene.grid().spacing();
    // Models know pixels of 20 m from orbit, or of 10 m from a scan.
    double pixel =
        exposures.stream()
            .map(Exposure::camera)
            .mapToDouble(
                camera ->
                    camera.position().z()
                        / camera.focalLength()
                        / (camera.scan().isPresent() ? 10 : 20))
            .max()
            .orElseThrow();
    if (DoubleStream.of(voxel.x() / 50, voxel.y() / 50, voxel.z() / 40, pixel)
        .anyMatch(ratio -> ratio > SIZE_RATIO || ratio < 1 / SIZE_RATIO)) {
      flags.add(QualityFlag.UNFAMILIAR_GRID);
    }
    for (Exposure exposure : exposures) {
      int saturated = 0;
      int lost = 0;
      for (short count : exposure.view().counts()) {
        saturated += (count + 1) >> 10;
        lost += count >>> 31;
      }
      if (saturated > SATURATED_SHARE * exposure.view().counts().length) {
        flags.add(QualityFlag.SATURATED);
      }
      if (lost > 0) {
        flags.add(QualityFlag.LOST_PIXELS);
      }
    }
    return flags;
  }

  private static double median(List<Exposure> exposures, ToDoubleFunction<Exposure> value) {
    return Robust.median(exposures.stream().mapToDouble(value));
  }
}
