package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.controller.Fixtures;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Limits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The planner is on a real thread, and its search has too many steps ever to end. */
@Tag("slow")
@Timeout(60)
class QuickPlanTest {
  private static final int SLOTS = 1500;

  private final ExecutorService planning = Executors.newSingleThreadExecutor();

  @AfterEach
  void stopPlanning() {
    planning.shutdownNow();
  }

  @Test
  void aLargeWindowIsFlownByAQuickPlanWhileTheSearchGoesOn(@TempDir Path folder) {
    Scenario scenario =
        Fixtures.scenario(
            folder,
            "steps: %d\nstrip: {slots: %d}\nterminals: {grid: 20}".formatted(Limits.STEPS, SLOTS));
    Dispatcher planned = dispatcher(scenario, planning);
    await()
        .until(
            () -> {
              long before = planned.fallbackSlots();
              planned
                  .frame(0, 1)
                  .forEach(
                      burst ->
                          planned.settle(
                              0,
                              planned.fleet().terminals()[burst.terminal()],
                              true,
                              OptionalDouble.empty()));
              return planned.fallbackSlots() == before;
            });
    long fallbackSlots = planned.fallbackSlots();

    double leastBits = leastBits(planned);

    assertThat(!planned.planner().isIdle()).isTrue();
    assertThat(planned.fallbackSlots()).isEqualTo(fallbackSlots);
    assertThat(leastBits)
        .as("beside the cheap rule's")
        .isGreaterThan(leastBits(dispatcher(scenario, job -> {})));
  }

  private static Dispatcher dispatcher(Scenario scenario, Executor executor) {
    Dispatcher dispatcher =
        SmallFleet.dispatcher(
            scenario, scenario.timeline(), Schedulers.forScenario(scenario), executor);
    SmallFleet.everyonePresent(dispatcher);
    return dispatcher;
  }

  private static double leastBits(Dispatcher dispatcher) {
    double[] bits = new double[dispatcher.fleet().terminals().length];
    for (int slot = 0; slot < SLOTS; slot++) {
      dispatcher
          .frame(slot, 1)
          .forEach(burst -> bits[burst.terminal()] += (double) burst.payloadBits());
    }
    return Arrays.stream(bits).min().orElseThrow();
  }
}
