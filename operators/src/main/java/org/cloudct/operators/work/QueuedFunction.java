package org.cloudct.operators.work;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.async.ResultFuture;
import org.apache.flink.streaming.api.functions.async.RichAsyncFunction;
import org.cloudct.operators.internal.QueuedSteps;
import org.cloudct.operators.meters.Meters;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.settings.internal.Overload;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.Parcel;

/**
 * Does long work on a thread of its own, most urgent first. Flink keeps the unfinished inputs in
 * its checkpoints, and the task's thread stays free to pass their barriers on.
 *
 * @param <I> the input
 */
abstract class QueuedFunction<I> extends RichAsyncFunction<I, Parcel>
    implements QueuedSteps.Restoring {
  private static final long serialVersionUID = 1;

  final Settings settings;
  private transient ThreadPoolExecutor worker;
  private transient long sequence;
  private transient boolean ready;
  private transient boolean restoring;

  private record Job(long rank, long sequence, Runnable work, Runnable done) implements Runnable {
    @Override
    public void run() {
      try {
        work.run();
      } finally {
        done.run();
      }
    }
  }

  QueuedFunction(Settings settings) {
    this.settings = settings;
  }

  abstract Edition edition(I input);

  /** Does the work, and may block. */
  abstract List<Parcel> process(I input);

  /** Says that the task has all that it needs to make its products. */
  final void ready() {
    ready = true;
    Meters.readyTasks().incrementAndGet();
  }

  /** Hears that inputs began or ceased to wait. */
  void waiting(int change) {}

  /** Hears that an input was taken on (+1), or was finished or given up (-1). */
  void holding(I input, int change) {}

  /** Returns how many inputs may wait before the task takes no more. */
  int capacity() {
    return Integer.MAX_VALUE;
  }

  @Override
  public void open(OpenContext context) {
    Comparator<Runnable> urgency =
        Comparator.comparing(
            Job.class::cast, Comparator.comparingLong(Job::rank).thenComparingLong(Job::sequence));

    String name = getClass().getSimpleName();
    worker =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new PriorityBlockingQueue<>(16, urgency),
            work -> new Thread(work, name));
  }

  @Override
  public final void asyncInvoke(I input, ResultFuture<Parcel> result) {
    Edition edition = edition(input);
    long rank =
        settings.choice(Setting.OVERLOAD, Overload.class) == Overload.FRESHEST_FIRST
            ? -edition.getCaptureTimeNs()
            : edition.getCaptureTimeNs();
    // Restored work is in memory already, and no checkpoint can be taken until all of it is queued.
    while (worker.getQueue().size() >= capacity()
        && !Thread.currentThread().isInterrupted()
        && !restoring) {
      LockSupport.parkNanos(5_000_000);
    }
    holding(input, 1);
    waiting(1);
    worker.execute(
        new Job(
            rank,
            sequence++,
            () -> {
              waiting(-1);
              try {
                result.complete(process(input));
              } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
              }
            },
            () -> holding(input, -1)));
  }

  @Override
  public void close() {
    if (worker == null) {
      return;
    }
    if (ready) {
      Meters.readyTasks().decrementAndGet();
    }
    for (Runnable dropped : worker.shutdownNow()) {
      waiting(-1);
      ((Job) dropped).done().run();
    }
    // Native memory must not be freed under a running pass, even if Flink interrupts the wait.
    boolean interrupted = false;
    while (!worker.isTerminated()) {
      try {
        worker.awaitTermination(1, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public final void restoring(boolean now) {
    restoring = now;
  }
}
