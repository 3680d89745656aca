package evenpass.simulator.run;

import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.common.time.RealLoop;
import evenpass.common.time.VirtualLoop;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** The time and the threads that a simulation runs on. */
interface Stage extends AutoCloseable {
  Loop controllerLoop();

  /** Returns the loop of all the agents and of the air. */
  Loop fleetLoop();

  Executor planning();

  /** Returns a finer time than the loops have, for measuring. */
  long stopwatchUs();

  /** Returns the future's value once it has one. */
  <T> T runUntil(CompletableFuture<T> done) throws InterruptedException, ExecutionException;

  @Override
  void close();

  /** Real time. The controller, its planner and the fleet each have a thread. */
  final class Real implements Stage {
    private final CompletableFuture<Object> fault = new CompletableFuture<>();
    private final RealLoop controller =
        new RealLoop("evenpass-slots", fault::completeExceptionally);
    private final RealLoop fleet = new RealLoop("evenpass-fleet", fault::completeExceptionally);
    private final ExecutorService planning = Daemons.worker("evenpass-planner", 1);

    @Override
    public Loop controllerLoop() {
      return controller;
    }

    @Override
    public Loop fleetLoop() {
      return fleet;
    }

    @Override
    public Executor planning() {
      return planning;
    }

    @Override
    public long stopwatchUs() {
      return TimeUnit.NANOSECONDS.toMicros(System.nanoTime());
    }

    @Override
    public <T> T runUntil(CompletableFuture<T> done)
        throws InterruptedException, ExecutionException {
      CompletableFuture.anyOf(done, fault).get();
      return done.get();
    }

    @Override
    public void close() {
      controller.close();
      fleet.close();
      planning.shutdownNow();
    }
  }

  /** Simulated time, which stands still while anything computes. */
  final class Virtual implements Stage {
    private final VirtualLoop loop = new VirtualLoop(Instant.parse("2026-01-01T00:00:00Z"));

    @Override
    public Loop controllerLoop() {
      return loop;
    }

    @Override
    public Loop fleetLoop() {
      return loop;
    }

    @Override
    public Executor planning() {
      return Runnable::run;
    }

    @Override
    public long stopwatchUs() {
      return TimeUnit.MILLISECONDS.toMicros(loop.steadyMs());
    }

    @Override
    public <T> T runUntil(CompletableFuture<T> done)
        throws InterruptedException, ExecutionException {
      while (!done.isDone()) {
        loop.advance(1);
      }
      return done.get();
    }

    @Override
    public void close() {}
  }
}
