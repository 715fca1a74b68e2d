package org.cloudct.core.camera;

import org.cloudct.core.BadInputException;
import org.cloudct.core.scene.View;

/**
 * Takes patterns of 2 x 2 pixels out of an image, and returns their strengths.
 *
 * <p>A pattern lies at the highest frequencies, where a lens leaves little of the scene, so only a
 * narrow band there is given to it. Alone, that would blur polarisation at the edges of shadows in
 * glint, and leave a pattern along them. Polarised light has the edges of all light, though. So
 * within each small window its strength is fitted as a straight line against the smoothed image.
 */
final class Demosaicing {
  /** The window is a binomial filter over the cells, applied so many times: 2 pixels wide at 2. */
  private static final int SMOOTHINGS = 2;

  /** Contrast within a window, as a share of its level, below which no slope is fitted. */
  private static final float FLAT = 0.15f;

  /** Of the four pixels across a cell and its rim. Plain sums would fold edges into the pattern. */
  private static final float[] GATHER = {0.125f, 0.375f, 0.375f, 0.125f};

  private final float[] levels;
  private final int width;
  private final int height;
  private final int across;
  private final int down;

  /** The image under the 3 x 3 binomial filter, which passes no such pattern; NaN beside a gap. */
  private final float[] guide;

  /** By cell, the window's share of sound pixels, and the mean and mean square of their guide. */
  private final float[] weight;

  private final float[] mean;
  private final float[] square;

  /** Prepares for levels, row by row, of which NaN is lost and infinity saturated. */
  Demosaicing(float[] levels, int width, int height) {
    BadInputException.require(
        Math.min(width, height) >= 4, "a mosaic needs an image of at least 4 x 4 pixels");
    this.levels = levels;
    this.width = width;
    this.height = height;
    across = (width + 1) / 2;
    down = (height + 1) / 2;
    guide = new float[levels.length];
    float[] line = new float[width];
    for (int row = 0; row < height; row++) {
      int above = mirrored(row - 1, height) * width;
      int below = mirrored(row + 1, height) * width;
      for (int col = 0; col < width; col++) {
        line[col] = level(above + col) + 2 * level(row * width + col) + level(below + col);
      }
      for (int col = 0; col < width; col++) {
        guide[row * width + col] =
            (line[mirrored(col - 1, width)] + 2 * line[col] + line[mirrored(col + 1, width)]) / 16;
      }
    }
    weight = windowed((p, place) -> 1);
    mean = windowed((p, place) -> guide[p]);
    square = windowed((p, place) -> guide[p] * guide[p]);
  }

  private interface Term {
    float at(int pixel, int place);
  }

  private float level(int pixel) {
    return levels[pixel] == FlatFielding.WHITE ? View.SATURATED : levels[pixel];
  }

  /** Mirroring about the last pixel keeps each polariser in its place. */
  private static int mirrored(int index, int length) {
    return index < 0 ? -index : index < length ? index : 2 * length - 2 - index;
  }

  /** Returns a term's weighted sum around each cell, over the pixels whose guide is known. */
  private float[] windowed(Term term) {
    float[] rows = new float[across * height];
    float[] line = new float[width];
    for (int row = 0, p = 0; row < height; row++) {
      for (int col = 0; col < width; col++, p++) {
        line[col] = Float.isNaN(guide[p]) ? 0 : term.at(p, Mosaic.place(col, row));
      }
      for (int i = 0; i < across; i++) {
        for (int t = 0; t < GATHER.length; t++) {
          rows[row * across + i] += GATHER[t] * line[mirrored(2 * i - 1 + t, width)];
        }
      }
    }
    float[] cells = new float[across * down];
    for (int j = 0; j < down; j++) {
      for (int t = 0; t < GATHER.length; t++) {
        for (int i = 0, from = mirrored(2 * j - 1 + t, height) * across; i < across; i++) {
          cells[j * across + i] += GATHER[t] * rows[from + i];
        }
      }
    }
    for (int n = 0; n < SMOOTHINGS; n++) {
      smooth(cells);
    }
    return cells;
  }

  private void smooth(float[] cells) {
    float[] old = cells.clone();
    float[] line = new float[across];
    for (int j = 0; j < down; j++) {
      int above = Math.max(0, j - 1) * across;
      int below = Math.min(down - 1, j + 1) * across;
      for (int i = 0; i < across; i++) {
        line[i] = old[above + i] + 2 * old[j * across + i] + old[below + i];
      }
      for (int i = 0; i < across; i++) {
        cells[j * across + i] =
            (line[Math.max(0, i - 1)] + 2 * line[i] + line[Math.min(across - 1, i + 1)]) / 16;
      }
    }
  }

  /** Returns each pixel's strength of the pattern that some weights over a cell pick out. */
  float[] strength(double[] isolating) {
    Term detail =
        (p, place) ->
            (float) isolating[place]
                * (levels[p] == FlatFielding.WHITE
                    ? View.SATURATED - guide[p]
                    : levels[p] - guide[p]);
    float[] offsets = windowed(detail);
    float[] slopes = windowed((p, place) -> detail.at(p, place) * guide[p]);
    float[] middles = new float[offsets.length];
    for (int c = 0; c < offsets.length; c++) {
      float share = 1 / (weight[c] + 1e-6f);
      float middle = mean[c] * share;
      float usual = offsets[c] * share;
      float variance = Math.max(0, square[c] * share - middle * middle);
      slopes[c] =
          (slopes[c] * share - usual * middle) / (variance + FLAT * FLAT * middle * middle + 1);
      offsets[c] = usual - slopes[c] * middle;
      middles[c] = middle;
    }
    float[] strengths = new float[levels.length];
    for (int row = 0, p = 0; row < height; row++) {
      for (int col = 0; col < width; col++, p++) {
        float own = Float.isNaN(guide[p]) ? between(middles, col, row) : guide[p];
        strengths[p] = between(offsets, col, row) + between(slopes, col, row) * own;
      }
    }
    return strengths;
  }

  /** Interpolates between the four cells nearest a pixel. */
  private float between(float[] cells, int col, int row) {
    int i = col >> 1;
    int beside = Math.max(0, Math.min(across - 1, i + 2 * (col & 1) - 1));
    int near = (row >> 1) * across;
    int far = Math.max(0, Math.min(down - 1, (row >> 1) + 2 * (row & 1) - 1)) * across;
    return (9 * cells[near + i] + 3 * (cells[near + beside] + cells[far + i]) + cells[far + beside])
        / 16;
  }

  /** Takes a pattern of some strengths out of the levels. Find every strength first. */
  void remove(double[] pattern, float[] strengths) {
    for (int row = 0, p = 0; row < height; row++) {
      for (int col = 0; col < width; col++, p++) {
        levels[p] -= (float) pattern[Mosaic.place(col, row)] * strengths[p];
      }
    }
  }

  /** Makes strengths NaN beside each pixel that is lost or saturated. */
  void mask(float[] strengths) {
    for (int p = 0; p < levels.length; p++) {
      if (!Float.isFinite(levels[p])) {
        for (int n = 0; n < 9; n++) {
          strengths[
                  mirrored(p / width + n / 3 - 1, height) * width
                      + mirrored(p % width + n % 3 - 1, width)] =
              Float.NaN;
        }
      }
    }
  }
}
