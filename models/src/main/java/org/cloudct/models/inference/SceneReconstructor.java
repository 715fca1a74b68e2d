package org.cloudct.models.inference;

import java.util.List;
import java.util.Optional;
import org.cloudct.core.preparation.Preparation;
import org.cloudct.core.preparation.PreparedScene;
import org.cloudct.core.product.Product;
import org.cloudct.core.product.ProductTile;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.surface.Terrain;
import org.cloudct.core.tiling.Batch;
import org.cloudct.core.tiling.BatchViews;

/**
 * Reconstructs a whole scene in this process, as the stream does across its operators.
 *
 * @param batchSide tiles along a side of a batch
 */
public record SceneReconstructor(
    BatchReconstructor batches, Preparation preparation, int batchSide) {
  public Product reconstruct(Scene scene) {
    return reconstruct(prepare(scene));
  }

  public PreparedScene prepare(Scene scene) {
    return prepare(scene, Optional.empty());
  }

  /** Does the same, with the ground's heights from a file. */
  public PreparedScene prepare(Scene scene, Optional<Terrain> charted) {
    return preparation.prepare(scene, batches::extinction, charted);
  }

  public Product reconstruct(PreparedScene scene) {
    List<ProductTile> tiles =
        Batch.cover(scene.grid(), batchSide).parallelStream()
            .flatMap(
                batch ->
                    batches
                        .reconstruct(BatchViews.cut(scene, Optional.empty(), batch))
                        .tiles()
                        .stream())
            .toList();
    return new Product(
        scene.grid(), tiles, Product.provenance(batches.model().id(), scene), Optional.empty());
  }
}
