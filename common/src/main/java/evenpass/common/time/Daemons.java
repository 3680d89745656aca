package evenpass.common.time;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Threads that don't keep a program from ending. */
public final class Daemons {
  private Daemons() {}

  /** Runs a task on a new thread, and returns that thread. */
  public static Thread start(String name, Runnable task) {
    Thread thread = named(name).newThread(task);
    thread.start();
    return thread;
  }

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * One thread for timed tasks. The JDK's executor keeps what a task throws in a future, which is
   * seldom read. This one hands it to the thread's handler of uncaught exceptions, as other
   * executors do, and goes on.
   */
  public static class Scheduled extends ScheduledThreadPoolExecutor {
    public Scheduled(String name) {
      super(1, named(name));
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable uncaught) {
      if (task instanceof Future<?> future && future.isDone() && !future.isCancelled()) {
        Thread thread = Thread.currentThread();
        try {
          future.get();
        } catch (ExecutionException e) {
          thread.getUncaughtExceptionHandler().uncaughtException(thread, e.getCause());
        } catch (InterruptedException e) {
          thread.interrupt();
        }
      }
    }
  }

  /** Returns one thread with a short queue. When that is full, the oldest task is dropped. */
  public static ExecutorService worker(String name, int queueLength) {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(queueLength),
        named(name),
        new ThreadPoolExecutor.DiscardOldestPolicy());
  }
}
