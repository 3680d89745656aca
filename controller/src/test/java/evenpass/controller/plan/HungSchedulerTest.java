package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.time.Daemons;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The scheduler is on a real thread, as in flight. */
@Timeout(60)
class HungSchedulerTest implements Scheduler {
  private static final int FRAMES_BETWEEN_RELOADS = 100;

  private final ThreadPoolExecutor planning = (ThreadPoolExecutor) Daemons.worker("planner", 1);
  private final Semaphore entered = new Semaphore(0);
  private final Semaphore exit = new Semaphore(0);
  private final List<Reference<Runnable>> jobs = new ArrayList<>();

  @AfterEach
  void letTheThreadGo() {
    planning.shutdownNow();
    exit.release();
  }

  @Test
  void aSchedulerThatHangsForEverStopsNoFrameAndLeaksNothing() throws InterruptedException {
    Dispatcher dispatcher = dispatcher();
    dispatcher.prepareFirstPlan();
    entered.acquire();
    for (int frame = 0; frame < 1000; frame++) {
      assertThat(dispatcher.frame(4L * frame, 4)).hasSize(4);
      if (frame % FRAMES_BETWEEN_RELOADS == FRAMES_BETWEEN_RELOADS - 1) {
        assertThat(dispatcher.fallbackSlots()).isEqualTo(4 * FRAMES_BETWEEN_RELOADS);
        dispatcher.planner().forget();
        dispatcher = dispatcher();
      }
    }

    assertThat(entered.availablePermits()).as("further calls").isZero();
    assertThat(planning.getLargestPoolSize()).isEqualTo(1);
    assertThat(jobs).as("one job for each roster").hasSize(1000 / FRAMES_BETWEEN_RELOADS);
    await("all but the job that hangs and the one that waits are garbage")
        .until(
            () -> {
              System.gc();
              return jobs.stream().filter(job -> job.get() != null).count() <= 2;
            });
  }

  @Override
  public String id() {
    return "hung";
  }

  @Override
  public List<List<Pick>> schedule(Outlook outlook) {
    entered.release();
    exit.acquireUninterruptibly();
    return List.of();
  }

  private Dispatcher dispatcher() {
    Executor watched =
        job -> {
          jobs.add(new WeakReference<>(job));
          planning.execute(job);
        };
    Scenario scenario = SmallFleet.SCENARIO;
    Dispatcher dispatcher =
        SmallFleet.dispatcher(scenario, scenario.timeline().repeating(), this, watched);
    SmallFleet.arrive(dispatcher.fleet(), 0, Double.POSITIVE_INFINITY);
    return dispatcher;
  }
}
