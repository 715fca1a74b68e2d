package org.cloudct.core.registration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Vector3;

/**
 * What co-registration did to each view.
 *
 * @param positionSigma standard deviation of the shift of the whole field that no image reveals, m
 * @param drift the clouds' velocity between pushbroom views, m/s
 */
public record Registration(List<Correction> corrections, Vector3 positionSigma, Vector3 drift) {
  /**
   * One view's correction.
   *
   * @param angles the turn about the camera's own axes, in radians
   * @param gainFactor multiplies the reported gain
   * @param residualPixels median mismatch of its features with its neighbours'; 0 if none was
   *     measured
   * @param used false if the view was left out
   */
  public record Correction(
      int satellite, Vector3 angles, double gainFactor, double residualPixels, boolean used) {}

  /** Leaves the views as they were reported. */
  public static Registration trusting(
      List<Exposure> exposures, Vector3 centre, double sigmaDegrees) {
    return new Registration(
        exposures.stream()
            .map(e -> new Correction(e.view().satellite(), Vector3.ZERO, 1, 0, true))
            .toList(),
        new FieldShift(exposures.stream().map(Exposure::camera).toList(), centre)
            .sigma(Math.toRadians(sigmaDegrees)),
        Vector3.ZERO);
  }

  public Registration withGains(Map<Integer, Double> factors) {
    return new Registration(
        corrections.stream()
            .map(
                c ->
                    new Correction(
                        c.satellite(),
                        c.angles(),
                        factors.getOrDefault(c.satellite(), 1.0),
                        c.residualPixels(),
                        c.used()))
            .toList(),
        positionSigma,
        drift);
  }

  public Registration withDrift(Vector3 newDrift) {
    return new Registration(corrections, positionSigma, newDrift);
  }

  /** Lists every one of these views, as left out if it has no correction. */
  public Registration dropping(List<Exposure> all) {
    return new Registration(
        all.stream()
            .map(
                e ->
                    find(e).orElse(new Correction(e.view().satellite(), Vector3.ZERO, 1, 0, false)))
            .toList(),
        positionSigma,
        drift);
  }

  /** Returns the views that are used, corrected. */
  public List<Exposure> apply(List<Exposure> exposures) {
    return exposures.stream()
        .flatMap(
            e ->
                find(e)
                    .filter(Correction::used)
                    .map(
                        c ->
                            e.withView(
                                e.view()
                                    .withCamera(e.camera().turned(c.angles()).relativeTo(drift))
                                    .withGain(e.view().gain() * c.gainFactor())))
                    .stream())
        .toList();
  }

  private Optional<Correction> find(Exposure exposure) {
    return corrections.stream()
        .filter(c -> c.satellite() == exposure.view().satellite())
        .findFirst();
  }
}
