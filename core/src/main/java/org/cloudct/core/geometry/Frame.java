package org.cloudct.core.geometry;

/** A Cartesian frame, by its origin and axes in an outer frame. */
public record Frame(Vector3 origin, Rotation axes) {
  public Vector3 toInner(Vector3 point) {
    return axes.apply(point.minus(origin));
  }

  public Vector3 toOuter(Vector3 point) {
    return axes.applyInverse(point).plus(origin);
  }

  public Camera toInner(Camera camera) {
    return camera.reframed(this::toInner, axes);
  }

  public Camera toOuter(Camera camera) {
    return camera.reframed(this::toOuter, axes.inverse());
  }
}
