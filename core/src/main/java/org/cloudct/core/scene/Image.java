package org.cloudct.core.scene;

import org.cloudct.core.geometry.Camera;

/** A camera's noise-free radiance over the sun's irradiance, 1/sr, row by row. */
public record Image(Camera camera, float[] radiance) {}
