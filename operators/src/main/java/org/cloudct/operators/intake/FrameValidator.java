package org.cloudct.operators.intake;

import java.time.Duration;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.proto.v1.Arrival;

/** Passes sound blocks on with their acquisition id, and sends the rest to the dead letters. */
public final class FrameValidator extends ProcessFunction<Arrival, Arrival> {
  private static final long serialVersionUID = 1;
  private final Duration oldest;

  public FrameValidator(Settings settings) {
    oldest = Duration.ofSeconds(Math.round(3600 * settings.number(Setting.MAXIMUM_AGE_HOURS)));
  }

  @Override
  public void processElement(Arrival arrival, Context context, Collector<Arrival> out) {
    try {
      out.collect(
          arrival.toBuilder()
              .setAcquisitionId(
                  new FrameCheck(oldest).check(arrival).getHeader().getAcquisitionId())
              .build());
    } catch (FrameCheck.Refusal refusal) {
      context.output(
          DeadLetters.TAG,
          DeadLetters.of(arrival, refusal.reason(), String.valueOf(refusal.getMessage())));
    }
  }
}
