package org.cloudct.operators.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.streaming.api.functions.async.CollectionSupplier;
import org.apache.flink.streaming.api.functions.async.ResultFuture;
import org.cloudct.proto.v1.Parcel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkQueueTest {
  private final WorkQueue.Shared<Work> queues = new WorkQueue.Shared<>();
  private final AtomicInteger held = new AtomicInteger();

  /** Work that goes on until it is let go. */
  private static final class Work implements ResultFuture<Parcel> {
    final CompletableFuture<Thread> worker = new CompletableFuture<>();
    final CompletableFuture<Boolean> result = new CompletableFuture<>();
    final Semaphore gate = new Semaphore(0);

    List<Parcel> run() {
      worker.complete(Thread.currentThread());
      try {
        gate.acquire();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
      return List.of();
    }

    @Override
    public void complete(Collection<Parcel> parcels) {
      result.complete(true);
    }

    @Override
    public void complete(CollectionSupplier<Parcel> parcels) {
      result.complete(true);
    }

    @Override
    public void completeExceptionally(Throwable failure) {
      result.complete(false);
    }
  }

  private Work add(WorkQueue<Work>.Worker task) {
    Work work = new Work();
    held.incrementAndGet();
    task.add(new WorkQueue.Job<>(work, 0, work, () -> {}, held::decrementAndGet));
    return work;
  }

  /** Closes a task on another thread, and returns that once it waits or has ended. */
  private static Thread closing(WorkQueue<Work>.Worker task) {
    Thread thread = new Thread(task::close);
    thread.start();
    while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
      Thread.yield();
    }
    return thread;
  }

  @Test
  void anIdleTaskHelpsItsOwnJobAlone() {
    try (var busy = queues.join("a", "busy", Work::run);
        var stranger = queues.join("b", "stranger", Work::run)) {
      Work first = add(busy);
      assertThat(first.worker.join().getName()).isEqualTo("busy");
      Work second = add(busy);
      assertThat(add(stranger).worker.join().getName()).isEqualTo("stranger");
      assertThat(busy.waiting()).isEqualTo(1);
      try (var idle = queues.join("a", "idle", Work::run)) {
        assertThat(second.worker.join().getName()).isEqualTo("idle");
        assertThat(busy.waiting() + idle.waiting()).isZero();
        second.gate.release();
        assertThat(second.result.join()).isTrue();
      }
    }
    assertThat(held).hasValue(0);
  }

  @Test
  void aHelperThatClosesFinishesWhatItTook() throws InterruptedException {
    try (var owner = queues.join("a", "owner", Work::run)) {
      add(owner).worker.join();
      var helper = queues.join("a", "helper", Work::run);
      Work taken = add(owner);
      taken.worker.join();
      Work own = add(helper);
      Thread closing = closing(helper);
      assertThat(closing.isAlive()).isTrue();
      taken.gate.release();
      closing.join();
      assertThat(taken.result.join()).isTrue();
      assertThat(own.worker).isNotDone();
      assertThat(held).hasValue(1);
    }
  }

  @Test
  void anOwnerThatClosesWaitsForItsHelperAndLeavesItsWork() throws InterruptedException {
    var owner = queues.join("a", "owner", Work::run);
    Work own = add(owner);
    own.worker.join();
    try (var helper = queues.join("a", "helper", Work::run)) {
      Work taken = add(owner);
      taken.worker.join();
      Work later = add(helper);
      Thread closing = closing(owner);
      assertThat(own.result.join()).isFalse();
      own.worker.join().join();
      assertThat(closing.isAlive()).isTrue();
      taken.gate.release();
      closing.join();
      assertThat(taken.result.join()).isTrue();
      assertThat(later.worker.join().getName()).isEqualTo("helper");
    }
  }
}
