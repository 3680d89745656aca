package evenpass.virtualtime;

import evenpass.common.time.Loop;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;

/** A loop in simulated time, which runs on the caller's thread and never waits. */
public final class VirtualLoop implements Loop {
  private record Timer(long dueMs, long sequence, Runnable task) implements Comparable<Timer> {
    @Override
    public int compareTo(Timer other) {
      return dueMs == other.dueMs
          ? Long.compare(sequence, other.sequence)
          : Long.compare(dueMs, other.dueMs);
    }
  }

  private final PriorityQueue<Timer> timers = new PriorityQueue<>();

  /** The timers of {@link #unsuspended}. */
  private final PriorityQueue<Timer> unsuspendedTimers = new PriorityQueue<>();

  /** Most tasks have no delay, and need no sorting. They run after the timers that are due. */
  private final Queue<Runnable> undelayed = new ArrayDeque<>();

  private long nowMs;
  private long sequence;

  public VirtualLoop(Instant start) {
    nowMs = start.toEpochMilli();
  }

  @Override
  public long wallMs() {
    return nowMs;
  }

  @Override
  public long steadyMs() {
    return nowMs;
  }

  @Override
  public void after(long delayMs, Runnable task) {
    add(timers, delayMs, task);
  }

  /** Returns this loop as those see it whose timers also run on time during a {@link #jump}. */
  public Loop unsuspended() {
    return new Loop() {
      @Override
      public long wallMs() {
        return nowMs;
      }

      @Override
      public long steadyMs() {
        return nowMs;
      }

      @Override
      public void after(long delayMs, Runnable task) {
        add(unsuspendedTimers, delayMs, task);
      }
    };
  }

  /** Moves time on, and runs the tasks that fall due in the order in which they do. */
  public void advance(long durationMs) {
    runUntil(nowMs + durationMs, this::timersOfNextTask);
  }

  /**
   * Moves time on as if every host had been suspended, apart from the users of {@link
   * #unsuspended}. The tasks that fell due meanwhile run late, in their order. A task may call
   * this.
   */
  public void jump(long durationMs) {
    if (unsuspendedTimers.isEmpty()) {
      nowMs += durationMs;
    } else {
      runUntil(nowMs + durationMs, () -> unsuspendedTimers);
    }
  }

  private void add(PriorityQueue<Timer> queue, long delayMs, Runnable task) {
    if (delayMs > 0) {
      queue.add(new Timer(nowMs + delayMs, sequence++, task));
    } else {
      undelayed.add(task);
    }
  }

  private PriorityQueue<Timer> timersOfNextTask() {
    Timer own = timers.peek();
    Timer other = unsuspendedTimers.peek();
    return other == null || (own != null && own.compareTo(other) < 0) ? timers : unsuspendedTimers;
  }

  private void runUntil(long endMs, Supplier<PriorityQueue<Timer>> source) {
    while (true) {
      PriorityQueue<Timer> queue = source.get();
      Timer next = queue.peek();
      if (next != null && next.dueMs() <= (undelayed.isEmpty() ? Math.max(nowMs, endMs) : nowMs)) {
        nowMs = Math.max(nowMs, next.dueMs());
        queue.remove().task().run();
      } else if (undelayed.isEmpty()) {
        nowMs = Math.max(nowMs, endMs);
        return;
      } else {
        undelayed.remove().run();
      }
    }
  }
}
