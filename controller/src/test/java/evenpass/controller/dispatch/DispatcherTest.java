package evenpass.controller.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.Fixtures;
import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.ChannelEstimate;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.SavedTerminal;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DispatcherTest {
  @Test
  void leavesNoGrantOpenWhenAClockBringsItsSlotRoundAgain() {
    Dispatcher dispatcher = SmallFleet.dispatcher();
    dispatcher.frame(0, 4);
    for (Allocation burst : dispatcher.frame(0, 4)) {
      dispatcher.settle(
          burst.slot(),
          dispatcher.fleet().terminals()[burst.terminal()],
          true,
          OptionalDouble.empty());
    }
    assertThat(dispatcher.fleet().terminals())
        .allMatch(terminal -> terminal.account().pendingBits() == 0);
  }

  @Test
  void aPlanMadeAfreshIsNoneTheWorseForATerminalThatCameAndWent(@TempDir Path folder) {
    Scenario scenario = Fixtures.scenario(folder, "steps: 20000");
    Dispatcher disturbed = warmedUp(scenario);
    disturbed.fleet().leave(disturbed.fleet().terminals()[7]);
    SmallFleet.arrive(disturbed.fleet(), 7, Double.POSITIVE_INFINITY);

    disturbed.planner().forget();
    disturbed.prepareFirstPlan();

    Dispatcher calm = warmedUp(scenario);
    for (int slot = 0; slot < 100; slot += 4) {
      assertThat(disturbed.frame(slot, 4)).isNotEmpty().isEqualTo(calm.frame(slot, 4));
    }
  }

  @Test
  void comesBackAfterAReceiverHasReportedWildSnrs() {
    Dispatcher dispatcher = SmallFleet.dispatcher();
    SplittableRandom random = new SplittableRandom(1);
    long bits = 0;
    for (int slot = 0; slot < 4000; slot++) {
      bits = 0;
      for (Allocation burst : dispatcher.frame(slot, 1)) {
        double snrDb = slot < 100 ? random.nextDouble(0, 300) : 10;
        dispatcher.settle(
            slot, dispatcher.fleet().terminals()[burst.terminal()], true, OptionalDouble.of(snrDb));
        bits += burst.payloadBits();
      }
    }
    assertThat(bits).isGreaterThan(100_000);
  }

  @Test
  void plansAgainForASuspendedTerminalWhoseProbeIsHeard(@TempDir Path folder) {
    assertServedSoonAfter(
        folder,
        (dispatcher, probe) ->
            dispatcher.settle(
                probe.slot(),
                dispatcher.fleet().terminals()[probe.terminal()],
                true,
                OptionalDouble.empty()));
  }

  @Test
  void plansAgainForASuspendedTerminalWhoseAgentRestarts(@TempDir Path folder) {
    assertServedSoonAfter(
        folder,
        (dispatcher, probe) ->
            dispatcher
                .fleet()
                .learner()
                .clearRestrictions(dispatcher.fleet().terminals()[probe.terminal()]));
  }

  /** The suspension ends in the fourth pass, whose plan has left the terminal out. */
  private static void assertServedSoonAfter(
      Path folder, BiConsumer<Dispatcher, Allocation> endOfSuspension) {
    int terminal = 7;
    Scenario scenario = Fixtures.scenario(folder, "{steps: 2000, passes: 5}");
    Dispatcher dispatcher = warmedUp(scenario);
    Fleet fleet = dispatcher.fleet();
    Map<String, SavedTerminal> saved = new HashMap<>(fleet.save());
    saved.compute(
        scenario.terminals().get(terminal).id(),
        (id, kept) ->
            new SavedTerminal(
                kept.balance(),
                kept.usage(),
                new ChannelEstimate(0, 1, 243, false),
                kept.leftMs()));
    fleet.restore(0, fleet.learner().fleetEstimate(), saved, false);
    for (Allocation lost : burstsOf(terminal, dispatcher, 0, 300)) {
      dispatcher.settle(
          lost.slot(), dispatcher.fleet().terminals()[terminal], false, OptionalDouble.empty());
    }
    List<Allocation> probes = burstsOf(terminal, dispatcher, 300, 340);
    assertThat(probes).hasSize(1);

    endOfSuspension.accept(dispatcher, probes.get(0));

    assertThat(burstsOf(terminal, dispatcher, 340, 400)).isNotEmpty();
  }

  private static List<Allocation> burstsOf(
      int terminal, Dispatcher dispatcher, int fromSlot, int untilSlot) {
    return IntStream.iterate(fromSlot, slot -> slot < untilSlot, slot -> slot + 4)
        .boxed()
        .flatMap(slot -> dispatcher.frame(slot, 4).stream())
        .filter(burst -> burst.terminal() == terminal)
        .toList();
  }

  private static Dispatcher warmedUp(Scenario scenario) {
    Timeline timeline = scenario.timeline();
    Dispatcher dispatcher =
        SmallFleet.dispatcher(scenario, timeline, Schedulers.forScenario(scenario), Runnable::run);
    SmallFleet.everyonePresent(dispatcher);
    dispatcher.prepareFirstPlan();
    return dispatcher;
  }
}
