package org.cloudct.core.preparation;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.preparation.internal.ClearPictures;
import org.cloudct.core.preparation.internal.GroundSurvey;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.registration.FlightDrift;
import org.cloudct.core.registration.Registrar;
import org.cloudct.core.registration.Registration;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.View;

/**
 * Co-registers the views, finds the ground and what each view shows of it, and judges the
 * conditions.
 *
 * @param register whether attitudes and gains are corrected from the images
 * @param attitudeSigmaDegrees how far reported attitudes are thought to be off, on each axis
 * @param cloudHeight m, if it is known from elsewhere. A flight that shows no shadow needs it
 */
public record Preparation(
    boolean register, double attitudeSigmaDegrees, OptionalDouble cloudHeight) {
  public static final Preparation DEFAULT = new Preparation(true, 0.01);
  private static final int FEW_VIEWS = 5;

  /** Prepares without knowing how high the clouds are. */
  public Preparation(boolean register, double attitudeSigmaDegrees) {
    this(register, attitudeSigmaDegrees, OptionalDouble.empty());
  }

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
    Registration registration = Registration.trusting(exposures, centre, attitudeSigmaDegrees);
    boolean dark = Conditions.isDark(scene.sun(), exposures);
    // An aircraft's attitude is good to a pixel, but its views are minutes apart.
    boolean scanned = exposures.stream().anyMatch(e -> e.camera().scan().isPresent());
    if (register && !dark && !scanned) {
      Registrar.Outcome outcome =
          new Registrar(attitudeSigmaDegrees).check(exposures, scene.grid());
      registration = outcome.registration();
      if (!outcome.confirmed()) {
        flags.add(QualityFlag.UNREGISTERED);
      }
    }
    List<Exposure> used = registration.apply(exposures);
    Optional<GroundSurvey> ground =
        dark ? Optional.empty() : GroundSurvey.of(used, scene.sun(), scene.grid());
    if (ground.isPresent() && ground.get().patterned()) {
      used = ClearPictures.attach(used, scene.sun(), scene.grid(), ground.get().terrain());
    }
    flags.addAll(Conditions.of(scene, used, ground.isPresent()));
    Registration rest = Registration.trusting(used, centre, attitudeSigmaDegrees);
    if (!dark && scanned) {
      FlightDrift drift =
          register
              ? FlightDrift.estimate(used, scene.sun(), scene.grid(), cloudHeight)
              : FlightDrift.unknown(used);
      flags.addAll(drift.flags());
      rest = drift.addedTo(rest);
      registration = rest;
    } else if (register && !dark) {
      Map<Integer, Double> gains = Radiometry.corrections(used, scene.sun(), centre);
      rest = rest.withGains(gains);
      registration = registration.withGains(gains);
    }
    used = rest.apply(used);
    if (used.size() < all.size() && !dark) {
      flags.add(QualityFlag.VIEW_DROPPED);
    }
    if (used.size() < FEW_VIEWS) {
      flags.add(QualityFlag.FEW_VIEWS);
    }
    return new PreparedScene(
        scene.grid(),
        scene.sun(),
        used,
        registration.dropping(all),
        flags,
        ground.map(GroundSurvey::terrain));
  }
}
