package org.cloudct.core.preparation;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.registration.CloudDrift;
import org.cloudct.core.registration.Registrar;
import org.cloudct.core.registration.Registration;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.View;

/**
 * Fits backgrounds, judges the conditions, and co-registers the views.
 *
 * @param register whether attitudes and gains are corrected from the images
 * @param attitudeSigmaDegrees how far reported attitudes are thought to be off, on each axis
 */
public record Preparation(boolean register, double attitudeSigmaDegrees) {
  public static final Preparation DEFAULT = new Preparation(true, 0.01);
  private static final int FEW_VIEWS = 5;

  public PreparedScene prepare(Scene scene) {
    Set<QualityFlag> flags = EnumSet.noneOf(QualityFlag.class);
    Vector3 centre = scene.grid().centre();
    List<Exposure> all =
        scene.views().stream()
            .sorted(Comparator.comparingInt(View::satellite))
            .parallel()
            .map(Exposure::of)
            .toList();
    List<Exposure> exposures =
        all.stream()
            .filter(
                e ->
                    e.camera().directionFrom(centre).z() > 0.1
                        && e.backgroundReflectance(scene.sun()) > 1e-3)
            .toList();
    Radiometry radiometry = Radiometry.fit(exposures, scene.sun(), centre);
    List<Exposure> usable = exposures.stream().filter(e -> !radiometry.glints(e)).toList();
    flags.addAll(Conditions.of(scene, usable));
    if (usable.size() < exposures.size()) {
      flags.add(QualityFlag.SUN_GLINT);
    }

    Registration registration = Registration.trusting(usable, centre, attitudeSigmaDegrees);
    if (register && flags.stream().noneMatch(QualityFlag::withholds)) {
      // An aircraft's attitude is good to a pixel, but its views are minutes apart.
      boolean scanned = usable.stream().anyMatch(e -> e.camera().scan().isPresent());
      Optional<Registration> solved =
          scanned
              ? CloudDrift.estimate(usable, scene.sun()).map(registration::withDrift)
              : new Registrar(attitudeSigmaDegrees).register(usable, scene.grid());
      registration =
          solved
              .orElse(registration)
              .withGains(scanned ? Map.of() : radiometry.corrections(usable));
      if (solved.isEmpty()) {
        flags.add(QualityFlag.UNREGISTERED);
      }
    }
    List<Exposure> used = registration.apply(usable);
    if (used.size() < usable.size() || exposures.size() < all.size()) {
      flags.add(QualityFlag.VIEW_DROPPED);
    }
    if (used.size() < FEW_VIEWS) {
      flags.add(QualityFlag.FEW_VIEWS);
    }
    return new PreparedScene(scene.grid(), scene.sun(), used, registration.dropping(all), flags);
  }
}
