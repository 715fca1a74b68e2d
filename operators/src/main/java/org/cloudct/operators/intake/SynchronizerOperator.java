package org.cloudct.operators.intake;

import java.util.concurrent.ScheduledFuture;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.ReleasedViews;

/**
 * Runs a {@link ViewSynchronizer}, and wakes what waits if the clock is set back. Timers are stored
 * by the clock's reading, and only an operator can reach those of every id.
 */
public final class SynchronizerOperator
    extends KeyedProcessOperator<String, Arrival, ReleasedViews> {
  private static final long serialVersionUID = 1;
  private static final long LOOK_MILLIS = 1000;

  /** Flink's name for the timers of a keyed function. */
  private static final String TIMERS = "user-timers";

  /** The clock's last reading; 0 until the stored ledgers have been looked at. */
  private transient long seen;

  public SynchronizerOperator(ViewSynchronizer function) {
    super(function);
  }

  @Override
  public void open() throws Exception {
    super.open();
    ScheduledFuture<?> unused =
        getProcessingTimeService()
            .scheduleWithFixedDelay(scheduled -> look(), LOOK_MILLIS, LOOK_MILLIS);
  }

  void look() throws Exception {
    long now = getProcessingTimeService().getCurrentProcessingTime();
    if (seen == 0 || now < seen) {
      InternalTimerService<VoidNamespace> timers =
          getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, this);
      this.<String>getKeyedStateBackend()
          .applyToAllKeys(
              VoidNamespace.INSTANCE,
              VoidNamespaceSerializer.INSTANCE,
              ViewSynchronizer.ledgers(),
              (id, ledger) -> {
                if (((ViewSynchronizer) userFunction).isAhead(ledger.value(), now)) {
                  timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, now);
                }
              });
    }
    seen = now;
  }
}
