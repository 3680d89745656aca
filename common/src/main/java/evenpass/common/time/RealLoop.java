package evenpass.common.time;

import evenpass.common.error.OutOfMemory;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A loop on a thread of its own and the system's clocks. */
public final class RealLoop implements Loop, AutoCloseable {
  private static final int CLOSE_WAIT_S = 2;

  private final ScheduledThreadPoolExecutor thread;
  private final Consumer<Throwable> onError;

  private @Nullable Thread alarm;

  /** Starts the thread. What a task throws goes to {@code onError}, and the loop goes on. */
  public RealLoop(String name, Consumer<Throwable> onError) {
    this.onError = onError;
    thread =
        new ScheduledThreadPoolExecutor(
            1, Daemons.named(name), new ThreadPoolExecutor.DiscardPolicy());
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Override
  public long wallMs() {
    return System.currentTimeMillis();
  }

  @Override
  public long steadyMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  public void after(long delayMs, Runnable task) {
    thread.schedule(
        () -> {
          try {
            task.run();
          } catch (Throwable e) {
            OutOfMemory.escalate(e);
            onError.accept(e);
          }
        },
        delayMs,
        TimeUnit.MILLISECONDS);
  }

  /**
   * Unlike a timer, a wait for a time of day also ends when the host resumes or its clock is set.
   */
  @Override
  public synchronized void setAlarm(long wallMs, Runnable task) {
    cancelAlarm();
    if (thread.isShutdown()) {
      return;
    }
    Runnable waiting =
        () -> {
          while (!Thread.currentThread().isInterrupted()) {
            if (wallMs() >= wallMs) {
              execute(task);
              return;
            }
            LockSupport.parkUntil(wallMs);
          }
        };
    alarm = Daemons.start("evenpass-alarm", waiting);
  }

  /** Lets the tasks that are due finish, and drops the rest. */
  @Override
  public void close() {
    thread.shutdown();
    cancelAlarm();
    try {
      if (!thread.awaitTermination(CLOSE_WAIT_S, TimeUnit.SECONDS)) {
        thread.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void cancelAlarm() {
    if (alarm != null) {
      alarm.interrupt();
    }
  }
}
