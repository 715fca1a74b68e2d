package org.cloudct.core.carving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaneTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "1, 5", "5, 1", "7, 6", "131, 47", "2100, 3"})
  void smoothingIsBinomialAndExtendsTheEdges(int width, int height) {
    SplittableRandom random = new SplittableRandom(1);
    Plane plane = new Plane(width, height, new float[width * height]);
    for (int p = 0; p < width * height; p++) {
      plane.values()[p] = random.nextFloat();
    }
    Plane smoothed = plane.smoothed();
    Plane halved = plane.halved();
    for (int p = 0; p < width * height; p++) {
      int col = p % width;
      int row = p / width;
      // The mean of four interpolations between pixels has the weights 1, 2, 1 along each axis.
      float expected = 0;
      for (int corner = 0; corner < 4; corner++) {
        expected += plane.sample(col + corner % 2 - 0.5f, row + (corner >> 1) - 0.5f) / 4;
      }
      assertThat(smoothed.sample(col, row)).isCloseTo(expected, within(1e-6f));
      if (col % 2 == 0 && row % 2 == 0) {
        assertThat(halved.sample(col / 2f, row / 2f)).isCloseTo(expected, within(1e-6f));
      }
    }
  }
}
