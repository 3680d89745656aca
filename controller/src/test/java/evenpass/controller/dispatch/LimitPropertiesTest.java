package evenpass.controller.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.controller.DrawnFleet;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

/** The tests keep their own counts, from the grants alone. */
@Tag("slow")
class LimitPropertiesTest {
  private static final List<String> SCHEDULERS = List.of("paper", "proportional-fair", "lookahead");

  @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
  void nobodyWaitsLongerThanALimitThatLeavesRoomForEveryone(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int limitSlots = random.nextInt(24, 40); // Twelve terminals take twelve slots at N_SIC 1.
    DrawnFleet drawn =
        DrawnFleet.draw(random, OptionalDouble.of(limitSlots), () -> Double.POSITIVE_INFINITY, 0);
    Dispatcher dispatcher = drawn.dispatcher(SCHEDULERS.get(random.nextInt(SCHEDULERS.size())));
    TerminalContext[] terminals = dispatcher.fleet().terminals();
    // Fairness alone would leave this one out for the whole run.
    dispatcher.fleet().ledger().credit(terminals[0], 1_000_000_000);
    int[] waitedSlots = new int[terminals.length];
    for (int slot = 0; slot < 400; slot++) {
      Arrays.setAll(waitedSlots, t -> waitedSlots[t] + 1);
      for (Allocation burst : dispatcher.frame(slot, 1)) {
        dispatcher.settle(slot, terminals[burst.terminal()], true, OptionalDouble.empty());
        waitedSlots[burst.terminal()] = 0;
      }
      for (int t = 0; t < terminals.length; t++) {
        // A terminal whose demand is met has nothing to wait for.
        if (Double.isInfinite(terminals[t].account().demandBps())) {
          assertThat(waitedSlots[t]).as("t%d in slot %d", t, slot).isLessThanOrEqualTo(limitSlots);
        }
      }
    }
  }

  @Property(seed = "2", tries = 10, shrinking = ShrinkingMode.OFF)
  void nobodyIsGrantedMoreThanItsEnergyInAnyDayThroughLossesAndReloads(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    OptionalDouble maxWaitS = random.nextBoolean() ? OptionalDouble.of(30) : OptionalDouble.empty();
    DrawnFleet drawn = DrawnFleet.draw(random, maxWaitS, () -> random.nextDouble(0.5, 50), 40_000);
    String scheduler = SCHEDULERS.get(random.nextInt(SCHEDULERS.size()));
    Dispatcher dispatcher = drawn.dispatcher(scheduler);
    Fleet fleet = dispatcher.fleet();
    List<Allocation> bursts = new ArrayList<>();
    for (long slot = 0; slot < 3 * 86_400; ) {
      Contacts.Segment segment = drawn.contacts().at(slot);
      int slots = segment.isGap() ? segment.pass().slots() : 1;
      for (Allocation burst : dispatcher.frame(slot, slots)) {
        bursts.add(burst);
        TerminalContext terminal = fleet.terminals()[burst.terminal()];
        dispatcher.settle(slot, terminal, random.nextInt(10) > 0, OptionalDouble.empty());
      }
      slot += slots;
      if (random.nextInt(300) == 0) {
        fleet.reload(drawn.scenario().terminals());
        dispatcher = drawn.dispatcher(scheduler, fleet);
      }
    }

    assertThat(bursts).as("the energy comes back").anyMatch(burst -> burst.slot() > 2 * 86_400);
    for (Allocation last : bursts) {
      double joules =
          bursts.stream()
              .filter(burst -> burst.terminal() == last.terminal())
              .filter(burst -> burst.slot() <= last.slot() && burst.slot() > last.slot() - 86_400)
              .mapToDouble(b -> Decibels.toWatts(b.capDbm()) * drawn.scenario().timing().burstS())
              .sum();
      assertThat(joules)
          .isLessThanOrEqualTo(drawn.scenario().terminals().get(last.terminal()).energyJPerDay());
    }
  }
}
