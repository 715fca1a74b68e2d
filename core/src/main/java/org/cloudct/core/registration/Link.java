package org.cloudct.core.registration;

import org.cloudct.core.geometry.Vector3;

/**
 * One feature found in two neighbouring views.
 *
 * @param from the first view's place in the list
 * @param start where the first view paints the feature on the plane
 * @param end where the second does
 * @param xx with {@code xy} and {@code yy}, the inverse covariance of {@code end - start}, 1/m2
 */
record Link(int from, int to, Vector3 start, Vector3 end, double xx, double xy, double yy) {
  /** Returns the product of two level vectors under the inverse covariance. */
  double product(Vector3 a, Vector3 b) {
    return a.x() * (xx * b.x() + xy * b.y()) + a.y() * (xy * b.x() + yy * b.y());
  }
}
