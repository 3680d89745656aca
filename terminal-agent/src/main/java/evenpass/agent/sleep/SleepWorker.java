package evenpass.agent.sleep;

import evenpass.agent.queue.QueueFolder;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.common.time.RealLoop;
import evenpass.common.wire.SleepState;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does a real agent's slow work as it falls asleep: it saves the appointments, and then runs the
 * hook. The hook may switch the host off, so it waits until all is on the disk.
 */
public final class SleepWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SleepWorker.class);

  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final RealLoop disk =
      new RealLoop(
          "evenpass-appointments",
          fault -> warnings.warnWithTrace("a fault in saving the appointments", fault));

  /** A hook may block while the host is suspended, so only the latest call is kept waiting. */
  private final ExecutorService hookThread = Daemons.worker("evenpass-sleep-hook", 1);

  private final @Nullable AppointmentsFile file;
  private final @Nullable QueueFolder queue;
  private final @Nullable Consumer<Instant> hook;

  public SleepWorker(
      @Nullable AppointmentsFile file,
      @Nullable QueueFolder queue,
      @Nullable Consumer<Instant> hook) {
    this.file = file;
    this.queue = queue;
    this.hook = hook;
  }

  public void store(SleepState state) {
    if (file != null) {
      disk.execute(() -> file.write(state));
    }
  }

  /** Runs the hook, unless the agent has woken or changed its time to wake by then. */
  public void runHook(Instant wake, Supplier<Optional<Instant>> asleepUntil) {
    if (hook == null) {
      return;
    }
    Runnable run =
        () -> {
          try {
            asleepUntil.get().filter(wake::equals).ifPresent(hook);
          } catch (RuntimeException e) {
            warnings.warn("the sleep hook failed", e);
          }
        };
    Runnable afterSaving = () -> disk.execute(() -> hookThread.execute(run));
    if (queue == null) {
      afterSaving.run();
    } else {
      queue.afterPendingWork(afterSaving);
    }
  }

  @Override
  public void close() {
    disk.close();
    hookThread.shutdownNow();
  }
}
