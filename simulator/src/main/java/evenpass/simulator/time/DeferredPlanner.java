package evenpass.simulator.time;

import evenpass.common.time.Loop;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.plan.StagedTask;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Timeline;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.LongSupplier;

/**
 * Runs a controller's planning jobs on other threads while simulated time goes on. Each answer is
 * taken at a time that depends only on when it was asked for, and time waits for it then. So the
 * result is the same with any number of processors.
 */
record DeferredPlanner(
    Loop shared, LongSupplier runMs, Timeline timeline, int slotMs, Executor pool)
    implements Executor {
  /** During a contact, a plan takes this long or this share of the contact, whichever is less. */
  private static final int LONGEST_IN_CONTACT_MS = 10_000;

  private static final int PARTS_OF_A_CONTACT = 32;

  @Override
  public void execute(Runnable job) {
    FutureTask<Boolean> work = new FutureTask<>(((StagedTask) job)::compute, true);
    pool.execute(work);
    shared.after(
        delayMs(),
        () -> {
          finish(work);
          job.run();
        });
  }

  /**
   * The run waits for its first plans, and a plan that is asked for in a gap takes half of the rest
   * of it.
   */
  private long delayMs() {
    long nowMs = runMs.getAsLong();
    if (nowMs < 0) {
      return 0;
    }
    Contacts.Segment segment = timeline.at(nowMs / slotMs);
    return segment.isGap()
        ? Math.min(segment.endSlot() * slotMs - nowMs, PlannerSettings.DEFAULT.leadS() * 1000L) / 2
        : Math.min(
            LONGEST_IN_CONTACT_MS, (long) segment.pass().slots() * slotMs / PARTS_OF_A_CONTACT);
  }

  private static void finish(FutureTask<Boolean> work) {
    work.run(); // This does nothing if the pool has started it.
    try {
      work.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for a plan", e);
    } catch (ExecutionException e) {
      throw new IllegalStateException("a planning job failed", e.getCause());
    }
  }
}
