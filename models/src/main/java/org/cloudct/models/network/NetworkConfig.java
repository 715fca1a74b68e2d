package org.cloudct.models.network;

import java.util.Objects;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;

/**
 * A network's architecture and sizes.
 *
 * @param width features for each voxel
 * @param viewWidth features for each voxel in each view
 * @param depth in the cascade, residual blocks on each side of a stage's coarse scales; in the
 *     paper's, decoder layers
 * @param views the number that the paper's architecture concatenates; the cascade takes any
 */
public record NetworkConfig(
    Architecture architecture, Bins bins, int width, int viewWidth, int depth, int views) {
  /** The two families of network. */
  public enum Architecture {
    /** Three sparse U-Nets over pooled views; each sees where the one before put the cloud. */
    CASCADE,
    /** A convolutional feature pyramid, concatenated views, and each voxel decoded alone. */
    PAPER
  }

  public static final NetworkConfig CASCADE =
      new NetworkConfig(Architecture.CASCADE, Bins.STANDARD, 48, 48, 2, 0);
  public static final NetworkConfig PAPER =
      new NetworkConfig(Architecture.PAPER, Bins.STANDARD, 512, 32, 9, 10);

  public NetworkConfig {
    Objects.requireNonNull(architecture);
    Objects.requireNonNull(bins);
    BadInputException.require(
        width >= 8
            && width <= 4096
            && viewWidth >= 4
            && viewWidth <= 512
            && depth >= 1
            && depth <= 16
            && views >= 0
            && views <= Limits.VIEWS,
        "the network's width must be 8 to 4096, its view width 4 to 512 and its depth 1 to 16");
  }

  public NetworkConfig withBins(Bins newBins) {
    return new NetworkConfig(architecture, newBins, width, viewWidth, depth, views);
  }

  public NetworkConfig withSize(int newWidth, int newViewWidth, int newDepth) {
    return new NetworkConfig(architecture, bins, newWidth, newViewWidth, newDepth, views);
  }
}
