package evenpass.controller.runtime;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.common.time.RealLoop;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * The clock and the threads that a controller runs on.
 *
 * @param slots decides and publishes the frames, and has the clock
 * @param background reads files and searches for passes
 * @param planner runs the scheduler
 * @param receiver tells the receiver of each slot
 * @param inbox stores messages
 * @param energy saves the energy account
 * @param recording writes the flight record
 * @param stop ends all of them, and waits a little for the first two and the inbox
 */
public record ControllerThreads(
    Loop slots,
    Loop background,
    Executor planner,
    Executor receiver,
    Executor inbox,
    Executor energy,
    Executor recording,
    Runnable stop) {
  private static final int MAX_WAITING_SLOTS = 4096;
  private static final int STOP_WAIT_S = 2;

  /** Returns the system's clock and a thread for each job. What a loop throws is logged. */
  public static ControllerThreads real() {
    WarningLog faults = new WarningLog(LoggerFactory.getLogger(ControllerThreads.class)::error);
    return real(fault -> faults.warnWithTrace("a fault in the controller", fault));
  }

  /** Does the same, and gives what a loop throws to this handler. */
  public static ControllerThreads real(Consumer<Throwable> onError) {
    RealLoop slots = new RealLoop("evenpass-slots", onError);
    RealLoop background = new RealLoop("evenpass-background", onError);
    ExecutorService planner = Daemons.worker("evenpass-planner", 1);
    ExecutorService receiver = Daemons.worker("evenpass-receiver", MAX_WAITING_SLOTS);
    ExecutorService inbox = Daemons.worker("evenpass-inbox", 1);
    ExecutorService energy = Daemons.worker("evenpass-energy", 1);
    ExecutorService recording = Daemons.worker("evenpass-record", 1);
    Runnable stop =
        () -> {
          slots.close();
          background.close();
          List.of(planner, receiver).forEach(ExecutorService::shutdownNow);
          List.of(inbox, energy, recording).forEach(ExecutorService::shutdown);
          awaitEnd(inbox);
        };
    return new ControllerThreads(
        slots, background, planner, receiver, inbox, energy, recording, stop);
  }

  /**
   * Returns a loop in simulated time for everything. Its time stands still while anything computes.
   */
  public static ControllerThreads virtual(Loop loop) {
    Executor direct = Runnable::run;
    return new ControllerThreads(loop, loop, direct, direct, direct, direct, direct, () -> {});
  }

  /** Returns the same threads for a receiver and an inbox that never make their caller wait. */
  public ControllerThreads withDirectCalls() {
    return new ControllerThreads(
        slots, background, planner, Runnable::run, Runnable::run, energy, recording, stop);
  }

  private static void awaitEnd(ExecutorService worker) {
    try {
      worker.awaitTermination(STOP_WAIT_S, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
