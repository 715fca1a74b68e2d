package org.cloudct.core.geometry;

import java.util.Optional;

/**
 * Where a grid lies on Earth. Its x and y are measured on the plane that touches the origin.
 *
 * @param curved whether z is height above the curved surface, and not above that plane
 */
public record Site(GeodeticPoint origin, boolean curved) {
  /**
   * East of Barbados, where the BOMEX campaign took place. Scenes are put there unless told
   * otherwise.
   */
  public static final Site TRADES = new Site(new GeodeticPoint(15, -56.5), false);

  /** Returns the place under a column of the grid. */
  public GeodeticPoint locate(double x, double y) {
    return GeodeticPoint.below(origin.localFrame().toOuter(new Vector3(x, y, 0)));
  }

  /** Returns the column over a place, with z = 0; nothing on the far side of the Earth. */
  public Optional<Vector3> columnOver(GeodeticPoint place) {
    Frame local = origin.localFrame();
    Vector3 surface = local.toInner(place.position());
    Vector3 up = local.axes().apply(place.up());
    return up.z() > 0
        ? Optional.of(surface.minus(up.times(surface.z() / up.z())))
        : Optional.empty();
  }

  /**
   * Returns a frame, within the origin's, in which the surface near a column is the plane z = 0 and
   * that column keeps its x and y. Over a few km the surface leaves that plane by under a metre.
   */
  public Frame levelledAt(double x, double y) {
    if (!curved) {
      return new Frame(Vector3.ZERO, Rotation.IDENTITY);
    }
    Frame tangent = origin.localFrame();
    GeodeticPoint place = locate(x, y);
    Rotation axes = Rotation.looking(tangent.axes().apply(place.up()), Rotation.IDENTITY.x());
    return new Frame(
        tangent.toInner(place.position()).minus(axes.applyInverse(new Vector3(x, y, 0))), axes);
  }
}
