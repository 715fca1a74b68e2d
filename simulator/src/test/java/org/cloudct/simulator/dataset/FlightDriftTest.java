package org.cloudct.simulator.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.registration.FlightDrift;
import org.cloudct.core.scene.LabelledScene;
import org.cloudct.core.scene.Scene;
import org.cloudct.simulator.transfer.FastRenderer;
import org.junit.jupiter.api.Test;

class FlightDriftTest {
  @Test
  void aFlightsWindIsFoundAndWithoutALookItsHeightIsInDoubt() {
    CloudSource source = CloudSource.read(Path.of("../data/les/bomex.nc.gz"));
    LabelledScene flight =
        new SceneSampler(new FastRenderer(30), OptionalDouble.of(5))
            .draw(CloudClass.named("bomex-300"), source, new int[] {0}, new SplittableRandom(1));
    Scene scene = flight.scene();
    List<Exposure> views = scene.views().stream().map(Exposure::of).toList();
    FlightDrift found =
        FlightDrift.estimate(views, scene.sun(), scene.grid(), OptionalDouble.empty());
    assertThat(found.velocity().minus(flight.wind()).length()).isLessThan(0.2);
    assertThat(found.flags()).isEmpty();
    FlightDrift unknown = FlightDrift.unknown(views);
    assertThat(unknown.flags()).containsExactly(QualityFlag.DRIFT_CONFOUNDED);
    assertThat(unknown.positionSigma().z()).isGreaterThan(10 * found.positionSigma().z());
  }
}
