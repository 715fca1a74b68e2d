package org.cloudct.operators.work;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.cloudct.core.tiling.BatchViews;
import org.cloudct.models.adaptation.Sample;
import org.cloudct.models.inference.Model;
import org.cloudct.operators.meters.Meters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Leaves a view out of a sample of batches and records the residual. It works only while no batch
 * waits.
 */
final class SpotCheck implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SpotCheck.class);

  /** Its own pool keeps the renderer to one thread. */
  private final ForkJoinPool pool = new ForkJoinPool(1);

  private final AtomicBoolean busy = new AtomicBoolean();
  private final double share;
  private double owed;
  private long checks;

  SpotCheck(double share) {
    this.share = share;
  }

  /** Hears of a finished batch. One check runs at a time, and at most one more is owed. */
  void offer(BatchViews views, Model model) {
    owed = Math.min(1, owed + share);
    if (owed < 1 || Meters.backlog().get() > 0 || busy.getAndSet(true)) {
      return;
    }
    owed = 0;
    long choice = 3 * checks++;
    pool.execute(
        () -> {
          try {
            Sample.of(views, choice, model.config())
                .map(sample -> sample.residual(model.infer(sample.hull(), voxel -> true)))
                .filter(Double::isFinite)
                .ifPresent(Meters.leaveOutResidual()::record);
          } catch (RuntimeException e) {
            LOG.warn("A leave-out check failed", e);
          } finally {
            busy.set(false);
          }
        });
  }

  /** Returns once no check is using a model. */
  void await() {
    while (busy.get()) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  @Override
  public void close() {
    await();
    pool.shutdown();
  }
}
