package evenpass.common.time;

import java.util.concurrent.Executor;

/**
 * A thread and its clocks. Tasks run one at a time, so what they share needs no lock. Any thread
 * may hand in a task or read a clock.
 */
public interface Loop extends Executor {
  /** Returns the time of day in milliseconds from the Unix epoch. It can step. */
  long wallMs();

  /** Returns milliseconds from some fixed moment. It never steps. */
  long steadyMs();

  /** Runs a task once this much steady time has gone by. */
  void after(long delayMs, Runnable task);

  @Override
  default void execute(Runnable task) {
    after(0, task);
  }
}
