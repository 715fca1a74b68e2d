package org.cloudct.simulator.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Vector3;
import org.junit.jupiter.api.Test;

class CellWalkTest {
  @Test
  void aRayAlongAFaceNeverStepsBack() {
    Field field = Field.zeros(new Grid(8, 8, 8, Vector3.ZERO, new Vector3(1, 1, 1)));
    Arrays.fill(field.values(), 1000);
    CellWalk walk = new CellWalk(Medium.open(field));
    // The ray crosses y = 3 before it reaches the cloud, by less than rounding can show.
    walk.start(new Vector3(-10, Math.nextUp(3.0), 3.5), new Vector3(1, -5e-17, 0));
    double length = 0;
    while (walk.next()) {
      assertThat(walk.leave).isGreaterThanOrEqualTo(walk.enter);
      length += walk.leave - walk.enter;
    }
    assertThat(length).isCloseTo(7, within(1e-9));
  }
}
