package org.cloudct.core.product;

import java.util.Arrays;

/**
 * Whole posteriors for a tile's voxels. Bin q is centred on q times the width.
 *
 * @param binWidth 1/km
 * @param probabilities (voxel, bin)
 */
public record Distributions(int bins, double binWidth, float[] probabilities) {
  public float[] row(int voxel) {
    return Arrays.copyOfRange(probabilities, voxel * bins, (voxel + 1) * bins);
  }
}
