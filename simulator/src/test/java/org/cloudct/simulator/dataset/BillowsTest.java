package org.cloudct.simulator.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.junit.jupiter.api.Test;

class BillowsTest {
  @Test
  void theyAreWideTranslucentAndOfManyThicknesses() {
    DoubleSummaryStatistics thickness = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 12; seed++) {
      Field cloud = Billows.of(44, new SplittableRandom(seed));
      Grid grid = cloud.grid();
      float[] values = cloud.values();
      double columns = CloudShapes.cover(cloud) * grid.nx() * grid.ny();
      assertThat(CloudShapes.cover(cloud)).isGreaterThan(0.15);
      assertThat(cloud.sum() * grid.spacing().z() / 1000 / columns).isBetween(0.1, 4.0);
      assertThat(IntStream.range(0, values.length).mapToDouble(n -> values[n]).summaryStatistics())
          .as("within the airborne model's bins")
          .matches(range -> range.getMin() == 0 && range.getMax() < 50);
      thickness.accept(CloudCutter.cloudyVoxels(cloud) * grid.spacing().z() / columns);
    }
    assertThat(thickness.getMax()).isGreaterThan(350).isGreaterThan(1.5 * thickness.getMin());
  }
}
