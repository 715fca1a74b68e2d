package org.cloudct.models.features;

import java.util.List;

/**
 * Where an image pyramid is read around a voxel's projection. The taps lie on the level plane
 * through the voxel, so that they line up between views, whatever the cameras' roll.
 */
public enum PatchLayout {
  /** 3 x 3 taps within the voxel's reach. */
  SMALL(List.of(new Square(0, 1, 0.6f))),
  /** 5 x 5 taps at full resolution, then 3 x 3 on each of two coarser levels. */
  PYRAMID(List.of(new Square(0, 2, 0.5f), new Square(1, 1, 1.8f), new Square(2, 1, 4.5f)));

  /** Taps up to {@code reach} steps from the centre; a step is in voxels. */
  record Square(int level, int reach, float step) {
    int taps() {
      return (2 * reach + 1) * (2 * reach + 1);
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Square> squares;

  PatchLayout(List<Square> squares) {
    this.squares = squares;
  }

  List<Square> squares() {
    return squares;
  }

  int taps() {
    return squares.stream().mapToInt(Square::taps).sum();
  }
}
