package org.cloudct.core.camera;

import java.util.List;
import java.util.Optional;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.scene.Polarisation;

/**
 * An image's intensity and, behind a mosaic, its Q and U, in grey levels row by row.
 *
 * @param polarised Q and U, or nothing
 */
record Channels(float[] intensity, List<float[]> polarised) {
  /** Parts what a mosaic gave. The levels become the intensity. */
  static Channels behind(Mosaic mosaic, float[] levels, Camera camera) {
    Demosaicing image = new Demosaicing(levels, camera.width(), camera.height());
    float[] q = image.strength(Mosaic.isolating(mosaic.toQ(), mosaic.toU()));
    float[] u = image.strength(Mosaic.isolating(mosaic.toU(), mosaic.toQ()));
    image.remove(mosaic.toQ(), q);
    image.remove(mosaic.toU(), u);
    image.mask(q);
    image.mask(u);
    return new Channels(levels, List.of(q, u));
  }

  /** Keeps the mean of four pixels whose filters are not known. */
  static Channels behindUnknownMosaic(float[] levels, Camera camera) {
    Demosaicing image = new Demosaicing(levels, camera.width(), camera.height());
    List<float[]> strengths = Grain.PATTERNS.stream().map(image::strength).toList();
    for (int n = 0; n < strengths.size(); n++) {
      image.remove(Grain.PATTERNS.get(n), strengths.get(n));
    }
    return new Channels(levels, List.of());
  }

  Optional<Polarisation> polarisation() {
    return polarised.isEmpty()
        ? Optional.empty()
        : Optional.of(Polarisation.of(polarised.get(0), polarised.get(1)));
  }
}
