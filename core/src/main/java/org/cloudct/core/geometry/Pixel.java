package org.cloudct.core.geometry;

/** A place in an image. Pixel centres are whole numbers. */
public record Pixel(double col, double row) {
  public Pixel plus(Pixel other) {
    return new Pixel(col + other.col, row + other.row);
  }

  public Pixel minus(Pixel other) {
    return new Pixel(col - other.col, row - other.row);
  }

  public double length() {
    return Math.sqrt(col * col + row * row);
  }
}
