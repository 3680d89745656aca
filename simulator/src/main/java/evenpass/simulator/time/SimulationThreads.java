package evenpass.simulator.time;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.common.time.RealLoop;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Timeline;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;

/** The time and the threads that a simulation runs on. */
public interface SimulationThreads extends AutoCloseable {
  ControllerThreads controller();

  default boolean isSimulated() {
    return false;
  }

  /** Returns the loop of all the agents and of the air. */
  Loop fleetLoop();

  /**
   * Returns the same loop for the agents that sleep, whose timers also run while a gap is jumped.
   */
  default Loop sleepersLoop() {
    return fleetLoop();
  }

  /** Lets the gaps of a run go by at once, if time is simulated. Slot 0 begins at this time. */
  default void jumpOverGaps(Timeline timeline, Timing timing, long beginMs) {}

  /**
   * Returns the times that may go by at once, as their ends by their starts, in milliseconds from
   * the first slot.
   */
  default NavigableMap<Long, Long> idleTimes(Timeline timeline, Timing timing) {
    return new TreeMap<>();
  }

  /** Returns the planner of one satellite of a constellation. All of them share the processors. */
  Executor satellitePlanner(Timeline timeline, int slotMs, LongSupplier runMs);

  /** Returns the loops' time of day, as finely as it is known. */
  InstantSource time();

  /** Returns the future's value once it has one, or throws what a task on a loop has thrown. */
  <T> T runUntil(CompletableFuture<T> done) throws IOException, InterruptedException;

  @Override
  void close();

  /** Makes a thread for each processor, once it is needed. */
  private static ExecutorService newPlanners() {
    return Executors.newFixedThreadPool(
        Runtime.getRuntime().availableProcessors(), Daemons.named("evenpass-planner"));
  }

  /** Real time. The controller, its planner and the fleet each have a thread. */
  final class Real implements SimulationThreads {
    private final CompletableFuture<Object> fault = new CompletableFuture<>();
    private final ControllerThreads controller =
        ControllerThreads.real(fault::completeExceptionally).withDirectCalls();
    private final RealLoop fleet = new RealLoop("evenpass-fleet", fault::completeExceptionally);
    private final ExecutorService planners = newPlanners();

    @Override
    public ControllerThreads controller() {
      return controller;
    }

    @Override
    public Executor satellitePlanner(Timeline timeline, int slotMs, LongSupplier runMs) {
      return planners;
    }

    @Override
    public Loop fleetLoop() {
      return fleet;
    }

    @Override
    public InstantSource time() {
      return InstantSource.system();
    }

    @Override
    public <T> T runUntil(CompletableFuture<T> done) throws IOException, InterruptedException {
      try {
        CompletableFuture.anyOf(done, fault).get();
        return done.get();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof UncheckedIOException failure) {
          throw requireNonNull(failure.getCause());
        }
        throw e.getCause() instanceof BadInputException refusal
            ? refusal
            : new IllegalStateException(e.getCause());
      }
    }

    @Override
    public void close() {
      controller.stop().run();
      planners.shutdownNow();
      fleet.close();
    }
  }

  /** Simulated time, which stands still while anything computes. */
  final class Virtual implements SimulationThreads {
    /** How long a controller runs before a plan or a contact, and after a contact. */
    public static final int SETTLING_MS = 15_000;

    private static final int STEP_MS = 50;

    private final VirtualLoop loop = new VirtualLoop(Instant.parse("2026-01-01T00:00:00Z"));
    private final ExecutorService planners = newPlanners();

    @Override
    public ControllerThreads controller() {
      return ControllerThreads.virtual(loop);
    }

    @Override
    public Loop fleetLoop() {
      return loop;
    }

    @Override
    public boolean isSimulated() {
      return true;
    }

    @Override
    public Loop sleepersLoop() {
      return loop.unsuspended();
    }

    @Override
    public Executor satellitePlanner(Timeline timeline, int slotMs, LongSupplier runMs) {
      return new DeferredPlanner(loop, runMs, timeline, slotMs, planners);
    }

    @Override
    public void jumpOverGaps(Timeline timeline, Timing timing, long beginMs) {
      idleTimes(timeline, timing)
          .forEach(
              (fromMs, untilMs) ->
                  loop.after(beginMs + fromMs - loop.wallMs(), () -> loop.jump(untilMs - fromMs)));
    }

    /**
     * Time stops for a while after a contact, for its outcomes. It also stops before the next one
     * is planned and before that begins, so that the agents are in touch again by then.
     */
    @Override
    public NavigableMap<Long, Long> idleTimes(Timeline timeline, Timing timing) {
      NavigableMap<Long, Long> idle = new TreeMap<>();
      for (Contacts.Segment segment : timeline.segments()) {
        if (segment.isGap()) {
          long settledMs = segment.firstSlot() * timing.slotMs() + SETTLING_MS;
          long endMs = segment.endSlot() * timing.slotMs();
          long plannedMs = endMs - PlannerSettings.DEFAULT.leadS() * 1000L;
          addUnlessEmpty(idle, settledMs, plannedMs - SETTLING_MS);
          addUnlessEmpty(
              idle, Math.max(settledMs, plannedMs + timing.slotMs()), endMs - SETTLING_MS);
        }
      }
      return idle;
    }

    private static void addUnlessEmpty(NavigableMap<Long, Long> times, long fromMs, long untilMs) {
      if (fromMs < untilMs) {
        times.put(fromMs, untilMs);
      }
    }

    @Override
    public InstantSource time() {
      return () -> Instant.ofEpochMilli(loop.wallMs());
    }

    @Override
    public <T> T runUntil(CompletableFuture<T> done) {
      while (!done.isDone()) {
        loop.advance(STEP_MS);
      }
      return done.join();
    }

    @Override
    public void close() {
      planners.shutdownNow();
    }
  }
}
