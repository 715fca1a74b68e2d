package org.cloudct.models.network;

import org.cloudct.models.features.Guess;

/** The few classes of extinction that the early stages choose among. The first is clear air. */
public final class CoarseClasses {
  public static final int COUNT = 8;

  /** Upper bounds and typical values, as shares of the last bin's extinction, in thousandths. */
  private static final float[] BOUNDS = {0, 13, 35, 70, 125, 210, 350};

  private static final float[] TYPICAL = {0, 7, 23, 52, 96, 165, 270, 450};

  private CoarseClasses() {}

  public static int of(float extinction, Bins bins) {
    int index = 0;
    while (bins.of(extinction) > 0
        && index < BOUNDS.length
        && extinction > BOUNDS[index] * bins.largest() / 1000) {
      index++;
    }
    return index;
  }

  /** Summarises probabilities (voxel, class). */
  public static Guess guess(float[] probabilities, Bins bins) {
    int voxels = probabilities.length / COUNT;
    Guess guess = new Guess(new float[voxels], new float[voxels]);
    float unit = (float) bins.largest() / 1000;
    for (int n = 0; n < voxels; n++) {
      guess.cloudiness()[n] = 1 - probabilities[n * COUNT];
      for (int c = 1; c < COUNT; c++) {
        guess.extinction()[n] += probabilities[n * COUNT + c] * TYPICAL[c] * unit;
      }
    }
    return guess;
  }
}
