package org.cloudct.simulator.transfer;

import java.util.List;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.scene.Image;

/** Makes images of a sky. The result depends on the seed, never on the number of threads. */
public interface Renderer {
  /** Renders one image for each camera. Cameras must be above the cloud and look down. */
  List<Image> render(Sky sky, List<Camera> cameras, long seed);
}
