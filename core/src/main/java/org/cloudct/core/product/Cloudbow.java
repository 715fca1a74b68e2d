package org.cloudct.core.product;

import java.util.List;
import org.cloudct.core.geometry.Vector3;

/**
 * One cloud's polarised light against the scattering angle, with its fit. Values are the light that
 * is polarised across the plane of scattering, over what the sunlit cloud scatters once, in 1/sr.
 *
 * @param centre of the light, m
 * @param area of sunlit cloud that a view shows, km2
 * @param radius effective, of the droplets that the light came from, um
 * @param variance effective
 * @param points in order of angle
 */
public record Cloudbow(
    Vector3 centre, double area, double radius, double variance, List<Point> points) {
  /** One view, with the standard deviation of its own error. */
  public record Point(double degrees, double measured, double error, double fitted) {}
}
