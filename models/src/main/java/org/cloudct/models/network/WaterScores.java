package org.cloudct.models.network;

/**
 * What the last stage says of water, beside the extinction. The radius is log-normal. The other
 * scores scale what the extinction's posterior implies: a voxel's percentiles of water, and its
 * shares of its column's percentiles. Those shares are trained on whole columns, so they allow for
 * errors that voxels have in common.
 *
 * @param values (voxel, score)
 */
public record WaterScores(float[] values) {
  public static final int COUNT = 8;

  /** Places among a voxel's scores. The last three have the 5th percentile, and then the 95th. */
  public static final int RADIUS = 0;

  public static final int RADIUS_SIGMA = 1;
  public static final int WATER = 2;
  public static final int OPTICAL_DEPTH = 4;
  public static final int WATER_PATH = 6;

  /** What a score of 1 adds to a logarithm, or to a share. */
  public static final double SCALE = 0.5;

  private double scaled(int voxel, int score) {
    return SCALE * Math.max(-8, Math.min(8, values[voxel * COUNT + score]));
  }

  /** Returns the median effective radius if there is cloud, um. */
  public double radius(int voxel) {
    return 9 * Math.exp(scaled(voxel, RADIUS));
  }

  /** Returns the standard deviation of its logarithm. */
  public double radiusSigma(int voxel) {
    return 0.3 * Math.exp(scaled(voxel, RADIUS_SIGMA));
  }

  /**
   * Returns the 5th (end 0) or 95th (end 1) percentile of water, over the water that the same
   * percentile of extinction and the median radius imply.
   */
  public double waterFactor(int voxel, int end) {
    return Math.exp(scaled(voxel, WATER + end));
  }

  /** Returns the factor on a voxel's mean that makes its share of a column's percentile. */
  public double share(int voxel, int quantity, int end) {
    return (end == 0 ? 0.65 : 1.35) + scaled(voxel, quantity + end);
  }
}
