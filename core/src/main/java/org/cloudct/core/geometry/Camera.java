package org.cloudct.core.geometry;

import java.util.Optional;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;

/**
 * A perspective camera or, with a scan, a pushbroom camera. Its axes are x along a row, y down the
 * rows and z forward. A pushbroom camera sees only the plane y = 0.
 *
 * @param position centre of projection, m; in a scan, at the principal row
 * @param rotation world to camera
 * @param focalLength in pixels
 */
public record Camera(
    Vector3 position,
    Rotation rotation,
    double focalLength,
    Pixel principalPoint,
    int width,
    int height,
    Optional<Scan> scan) {
  public Camera {
    BadInputException.require(position.isFinite(), "camera_position is not finite");
    BadInputException.require(rotation.isProper(), "camera_rotation is not a rotation matrix");
    BadInputException.require(
        focalLength > 0 && Double.isFinite(focalLength),
        "focal_length is %s; it must be positive",
        focalLength);
    BadInputException.require(
        Double.isFinite(principalPoint.length()), "principal_point is not finite");
    BadInputException.require(
        Math.min(width, height) > 0 && Math.max(width, height) <= Limits.IMAGE_SIDE,
        "the image is %d x %d pixels; each side must be 1 to %d",
        width,
        height,
        Limits.IMAGE_SIDE);
    BadInputException.require(
        scan.isEmpty() || Math.abs(scan.get().step().dot(rotation.y())) > 1e-6,
        "camera_velocity does not carry the line of pixels across the scene");
  }

  /** Makes a perspective camera. */
  public Camera(
      Vector3 position,
      Rotation rotation,
      double focalLength,
      Pixel principalPoint,
      int width,
      int height) {
    this(position, rotation, focalLength, principalPoint, width, height, Optional.empty());
  }

  /** Returns where a point appears, or NaN if it is behind the camera. */
  public Pixel project(Vector3 point) {
    double rows = rowsTo(point);
    Vector3 p = rotation.apply(point.minus(positionAt(principalPoint.row() + rows)));
    double scale = p.z() > 0 ? focalLength / p.z() : Double.NaN;
    return new Pixel(
        principalPoint.col() + scale * p.x(), principalPoint.row() + rows + scale * p.y());
  }

  /** Returns how many rows after the principal one a scan passes a point. */
  private double rowsTo(Vector3 point) {
    return scan.isEmpty()
        ? 0
        : rotation.y().dot(point.minus(position)) / rotation.y().dot(scan.get().step());
  }

  /** Returns where the camera is when it takes a row. */
  public Vector3 positionAt(double row) {
    return scan.isEmpty()
        ? position
        : position.plus(scan.get().step().times(row - principalPoint.row()));
  }

  /** Returns the unit direction in which a pixel looks. */
  public Vector3 ray(double col, double row) {
    return rotation
        .applyInverse(
            new Vector3(
                col - principalPoint.col(),
                scan.isEmpty() ? row - principalPoint.row() : 0,
                focalLength))
        .unit();
  }

  /** Returns where a pixel's line of sight reaches a height. */
  public Vector3 pointAt(double col, double row, double z) {
    Vector3 from = positionAt(row);
    Vector3 ray = ray(col, row);
    return from.plus(ray.times((z - from.z()) / ray.z()));
  }

  /** Returns the unit direction from a point toward the camera that sees it. */
  public Vector3 directionFrom(Vector3 point) {
    return positionAt(principalPoint.row() + rowsTo(point)).minus(point).unit();
  }

  public boolean contains(Pixel pixel) {
    return pixel.col() >= -0.5
        && pixel.col() < width - 0.5
        && pixel.row() >= -0.5
        && pixel.row() < height - 0.5;
  }

  /** Returns this camera turned about its own axes by small {@code angles}, in radians. */
  public Camera turned(Vector3 angles) {
    return withPose(position, Rotation.about(angles).after(rotation));
  }

  public Camera withPose(Vector3 newPosition, Rotation newRotation) {
    return new Camera(newPosition, newRotation, focalLength, principalPoint, width, height, scan);
  }

  /**
   * Returns this camera at a new position, in axes that differ from the present ones by a rotation.
   */
  Camera reframed(Vector3 newPosition, Rotation axes) {
    return new Camera(
        newPosition,
        rotation.after(axes.inverse()),
        focalLength,
        principalPoint,
        width,
        height,
        scan.map(motion -> motion.withVelocity(axes.apply(motion.velocity()))));
  }

  /** Returns this camera in the frame of clouds that drift at a velocity, m/s. */
  public Camera relativeTo(Vector3 drift) {
    return scan.map(
            motion ->
                new Camera(
                    position.minus(drift.times(motion.time())),
                    rotation,
                    focalLength,
                    principalPoint,
                    width,
                    height,
                    Optional.of(motion.withVelocity(motion.velocity().minus(drift)))))
        .orElse(this);
  }

  /** Returns the camera of a window whose first pixel is (col, row) of this one. */
  public Camera cropped(int col, int row, int newWidth, int newHeight) {
    return new Camera(
        position,
        rotation,
        focalLength,
        principalPoint.minus(new Pixel(col, row)),
        newWidth,
        newHeight,
        scan);
  }
}
