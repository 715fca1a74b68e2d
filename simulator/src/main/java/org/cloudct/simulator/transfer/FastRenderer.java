package org.cloudct.simulator.transfer;

import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.scene.Image;

/**
 * Renders one line of sight a pixel from a {@link LightField}. Training sets are made this way.
 *
 * @param photonsPerVoxel solar photons for each cloudy voxel
 */
public record FastRenderer(int photonsPerVoxel) implements Renderer {
  public FastRenderer {
    BadInputException.require(photonsPerVoxel > 0, "the number of photons must be positive");
  }

  @Override
  public List<Image> render(Sky sky, List<Camera> cameras, long seed) {
    Vector3 centre = sky.cloud().nodes.centre();
    LightField light =
        new LightField(
            sky,
            cameras.stream().map(c -> c.directionFrom(centre)).toList(),
            photonsPerVoxel,
            seed);
    return IntStream.range(0, cameras.size())
        .mapToObj(
            view -> {
              Camera camera = cameras.get(view);
              float[] radiance = new float[camera.width() * camera.height()];
              IntStream.range(0, camera.height())
                  .parallel()
                  .forEach(
                      row -> {
                        Sight sight = light.sight(view);
                        for (int col = 0; col < camera.width(); col++) {
                          Vector3 ray = camera.ray(col, row);
                          radiance[row * camera.width() + col] =
                              ray.z() < 0 ? (float) sight.radiance(camera.positionAt(row), ray) : 0;
                        }
                      });
              return new Image(camera, radiance);
            })
        .toList();
  }
}
