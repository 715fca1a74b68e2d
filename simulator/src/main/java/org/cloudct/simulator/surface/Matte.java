package org.cloudct.simulator.surface;

import org.cloudct.core.geometry.Vector3;

/** Even Lambertian ground. */
public record Matte(double albedo) implements Surface {
  @Override
  public double direct(double x, double y, Vector3 toSun, Vector3 toCamera) {
    return albedo;
  }

  @Override
  public double diffuse(double x, double y, Vector3 toCamera) {
    return albedo;
  }
}
