package org.cloudct.core.geometry;

import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;

/**
 * A perspective camera. Its axes are x along a row, y down the rows and z forward.
 *
 * @param position centre of projection, m
 * @param rotation world to camera
 * @param focalLength in pixels
 */
public record Camera(Vector3 position, Rotation rotation, double focalLength, Pixel principalPoint, int width, int height) {
  public Camera {
    BadInputException.require(position.isFinite(), "camera_position is not finite");
    BadInputException.require(rotation.isProper(), "camera_rotation is not a rotation matrix");
    BadInputException.require(focalLength > 0 && Double.isFinite(focalLength), "focal_length is %s; it must be positive", focalLength);
    BadInputException.require(Double.isFinite(principalPoint.length()), "principal_point is not finite");
    BadInputException.require(Math.min(width, height) > 0 && Math.max(width, height) <= Limits.IMAGE_SIDE,
        "the image is %d x %d pixels; each side must be 1 to %d", width, height, Limits.IMAGE_SIDE);
  }

  /** Returns where a point appears, or NaN if it is behind the camera. */
  public Pixel project(Vector3 point) {
    Vector3 p = rotation.apply(point.minus(position));
    double scale = p.z() > 0 ? focalLength / p.z() : Double.NaN;
    return new Pixel(principalPoint.col() + scale * p.x(), principalPoint.row() + scale * p.y());
  }

  /** Returns the unit direction in which a pixel looks. */
  public Vector3 ray(double col, double row) {
    return rotation.applyInverse(new Vector3(col - principalPoint.col(), row - principalPoint.row(), focalLength)).unit();
  }

  /** Returns the unit direction from a point toward the camera. */
  public Vector3 directionFrom(Vector3 point) { return position.minus(point).unit(); }

  public boolean contains(Pixel pixel) {
    return pixel.col() >= -0.5 && pixel.col() < width - 0.5 && pixel.row() >= -0.5 && pixel.row() < height - 0.5;
  }

  /** Returns this camera turned about its own axes by small {@code angles}, in radians. */
  public Camera turned(Vector3 angles) { return withPose(position, Rotation.about(angles).after(rotation)); }

  public Camera withPose(Vector3 newPosition, Rotation newRotation) {
    return new Camera(newPosition, newRotation, focalLength, principalPoint, width, height);
  }

  /** Returns the camera of a window whose first pixel is (col, row) of this one. */
  public Camera cropped(int col, int row, int newWidth, int newHeight) {
    return new Camera(position, rotation, focalLength, principalPoint.minus(new Pixel(col, row)), newWidth, newHeight);
  }
}
