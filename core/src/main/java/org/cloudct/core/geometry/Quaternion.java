package org.cloudct.core.geometry;

import java.util.Comparator;
import java.util.stream.Stream;

/** A unit quaternion, scalar first, in Hamilton's convention: q v q* equals the matrix times v. */
public record Quaternion(double w, double x, double y, double z) {
  /** Converts a matrix, dividing by the largest component for accuracy. */
  public static Quaternion of(Rotation r) {
    double xx = r.x().x();
    double yy = r.y().y();
    double zz = r.z().z();
    double wx = r.z().y() - r.y().z();
    double wy = r.x().z() - r.z().x();
    double wz = r.y().x() - r.x().y();
    double xy = r.x().y() + r.y().x();
    double xz = r.x().z() + r.z().x();
    double yz = r.y().z() + r.z().y();
    return Stream.of(
            new Quaternion(1 + xx + yy + zz, wx, wy, wz),
            new Quaternion(wx, 1 + xx - yy - zz, xy, xz),
            new Quaternion(wy, xy, 1 - xx + yy - zz, yz),
            new Quaternion(wz, xz, yz, 1 - xx - yy + zz))
        .max(Comparator.comparingDouble(Quaternion::norm))
        .orElseThrow()
        .unit();
  }

  public double norm() {
    return Math.sqrt(w * w + x * x + y * y + z * z);
  }

  public Quaternion unit() {
    double norm = norm();
    return new Quaternion(w / norm, x / norm, y / norm, z / norm);
  }

  public Rotation toRotation() {
    return new Rotation(
        new Vector3(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
        new Vector3(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
        new Vector3(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)));
  }
}
