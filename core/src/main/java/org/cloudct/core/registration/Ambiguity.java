package org.cloudct.core.registration;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Drift;
import org.cloudct.core.geometry.Vector3;

/**
 * The drift that views show least. To one platform that flies straight, a drift along its track
 * looks exactly like another height.
 *
 * @param along the unit direction of that drift
 * @param shift how far the clouds' place changes if they drift 1 m/s faster that way, m
 * @param pixels by how much the views then disagree
 * @param perRadian the drift, m/s, that passes for attitudes which are each off by a radian
 */
record Ambiguity(Vector3 along, Vector3 shift, double pixels, double perRadian) {
  /** Views of changing cloud can disagree by so many pixels for no fault of the drift. */
  private static final double TOLERATED_PIXELS = 0.5;

  /** A doubt about height that is less than this, m, does no harm. */
  private static final double HARMLESS = 25;

  static Ambiguity of(List<Camera> cameras, Vector3 place) {
    FieldShift freedom = new FieldShift(cameras, place);
    Function<Vector3, List<Camera>> carried =
        drift -> cameras.stream().map(camera -> camera.relativeTo(drift)).toList();
    DoubleBinaryOperator squared =
        (x, y) ->
            Math.pow(freedom.mismatch(carried.apply(new Vector3(x, y, 0)), List.of(place)), 2);
    // The squared mismatch is a quadratic form in the drift, and this is its flattest direction.
    double east = squared.applyAsDouble(1, 0);
    double north = squared.applyAsDouble(0, 1);
    double angle = Math.atan2(east + north - squared.applyAsDouble(1, 1), north - east) / 2;
    Vector3 along = new Vector3(Math.cos(angle), Math.sin(angle), 0);
    double middle = cameras.stream().mapToDouble(Camera::time).average().orElse(0);
    double leverage =
        cameras.stream()
            .mapToDouble(
                camera ->
                    Math.pow((camera.time() - middle) / camera.position().minus(place).length(), 2))
            .sum();
    return new Ambiguity(
        along,
        freedom.between(carried.apply(along)),
        Math.sqrt(squared.applyAsDouble(along.x(), along.y())),
        1 / Math.sqrt(leverage + 1e-30));
  }

  Vector3 across() {
    return along.cross(Vector3.UP);
  }

  /** Returns how well the clouds' own features can give that drift, m/s. */
  double sigma() {
    return TOLERATED_PIXELS / (pixels + 1e-9);
  }

  /** Whether the clouds' height hangs on a drift that their features do not show. */
  boolean hidesHeight() {
    return Math.min(sigma(), Wind.UNKNOWN.sigma()) * Math.abs(shift.z()) > HARMLESS;
  }

  /**
   * Returns the drift that gives the same images as another, but is faster this way.
   *
   * @param speed by so much at the other's height, m/s
   * @param shear and by so much more for each metre above it, 1/s
   */
  Drift faster(Drift drift, double speed, double shear) {
    return new Drift(
        drift.velocity().plus(along.times(speed)),
        drift.shear().plus(along.times(shear)).times(1 / (1 + shift.z() * shear)),
        drift.height() + shift.z() * speed);
  }
}
