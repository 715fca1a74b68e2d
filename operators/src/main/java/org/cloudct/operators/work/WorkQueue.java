package org.cloudct.operators.work;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import org.apache.flink.streaming.api.functions.async.ResultFuture;
import org.cloudct.proto.v1.Parcel;
import org.jspecify.annotations.Nullable;

/**
 * Inputs that wait, most urgent first, for any of the workers that have joined. A result goes to
 * the task that brought the input, so Flink's checkpoints do not depend on who did the work.
 *
 * @param <I> the input
 */
final class WorkQueue<I> {
  /** An input, and what its task wants to hear of it. */
  record Job<I>(I input, long rank, ResultFuture<Parcel> result, Runnable taken, Runnable done) {}

  private record Entry<I>(Job<I> job, long sequence, WorkQueue<I>.Worker owner) {}

  /** The queues of one step, for each Flink job that has tasks of it in this JVM. */
  static final class Shared<I> {
    private final Map<Object, WorkQueue<I>> queues = new HashMap<>();

    synchronized WorkQueue<I>.Worker join(
        Object job, String name, Function<I, List<Parcel>> process) {
      queues.values().removeIf(WorkQueue::isDeserted);
      return queues.computeIfAbsent(job, any -> new WorkQueue<>()).join(name, process);
    }
  }

  private final Queue<Entry<I>> entries =
      new PriorityQueue<>(
          Comparator.<Entry<I>>comparingLong(entry -> entry.job().rank())
              .thenComparingLong(Entry::sequence));
  private final List<Worker> workers = new ArrayList<>();
  private long sequence;

  /** Starts a thread of that name, which works until it is closed. */
  synchronized Worker join(String name, Function<I, List<Parcel>> process) {
    Worker worker = new Worker(name, process);
    workers.add(worker);
    worker.thread.start();
    return worker;
  }

  private synchronized boolean isDeserted() {
    return workers.isEmpty();
  }

  /** One task's thread, and the inputs that the task has brought. */
  final class Worker implements AutoCloseable {
    private final Thread thread;
    private @Nullable Entry<I> current;
    private int waiting;
    private boolean closed;

    private Worker(String name, Function<I, List<Parcel>> process) {
      thread = new Thread(() -> work(process), name);
    }

    void add(Job<I> job) {
      synchronized (WorkQueue.this) {
        entries.add(new Entry<>(job, sequence++, this));
        waiting++;
        WorkQueue.this.notifyAll();
      }
    }

    /** Returns how many of this task's inputs no worker has begun. */
    int waiting() {
      synchronized (WorkQueue.this) {
        return waiting;
      }
    }

    private void work(Function<I, List<Parcel>> process) {
      for (Optional<Job<I>> next = take(); next.isPresent(); next = take()) {
        Job<I> job = next.orElseThrow();
        job.taken().run();
        try {
          job.result().complete(process.apply(job.input()));
        } catch (RuntimeException | Error e) {
          job.result().completeExceptionally(e);
        } finally {
          job.done().run();
          synchronized (WorkQueue.this) {
            current = null;
            WorkQueue.this.notifyAll();
          }
        }
      }
    }

    private Optional<Job<I>> take() {
      synchronized (WorkQueue.this) {
        while (!closed && entries.isEmpty()) {
          await();
        }
        if (closed) {
          return Optional.empty();
        }
        Entry<I> entry = entries.remove();
        entry.owner().waiting--;
        current = entry;
        return Optional.of(entry.job());
      }
    }

    /** Returns whether the wait was interrupted. */
    private boolean await() {
      try {
        WorkQueue.this.wait();
        return false;
      } catch (InterruptedException e) {
        return true;
      }
    }

    private boolean owns(@Nullable Entry<I> entry) {
      return entry != null && equals(entry.owner());
    }

    /**
     * Gives up this task's waiting inputs. Returns once its thread has stopped, and no other is at
     * work for it, even if Flink interrupts: native memory must not be freed under a running pass.
     */
    @Override
    public void close() {
      boolean interrupted = false;
      synchronized (WorkQueue.this) {
        closed = true;
        for (Entry<I> dropped : entries.stream().filter(this::owns).toList()) {
          dropped.job().taken().run();
          dropped.job().done().run();
        }
        entries.removeIf(this::owns);
        // Another task's input must not fail for this one's sake.
        if (owns(current)) {
          thread.interrupt();
        }
        WorkQueue.this.notifyAll();
        while (current != null || workers.stream().anyMatch(other -> owns(other.current))) {
          interrupted |= await();
        }
        workers.remove(this);
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
