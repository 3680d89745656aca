package evenpass.controller.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.DrawnFleet;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.visibility.Terminal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class TerminalContextTest {
  @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
  void reloadsOfTheSameRosterChangeNoGrant(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    DrawnFleet drawn =
        DrawnFleet.draw(random, OptionalDouble.of(20), () -> Double.POSITIVE_INFINITY, 0);
    Dispatcher calm = drawn.dispatcher("paper");
    Dispatcher reloaded = drawn.dispatcher("paper");
    for (int slot = 0; slot < 150; slot++) {
      List<Allocation> frame = calm.frame(slot, 1);
      assertThat(reloaded.frame(slot, 1)).isEqualTo(frame);
      if (random.nextInt(5) == 0) {
        reloaded.fleet().reload(drawn.scenario().terminals());
        reloaded = drawn.dispatcher("paper", reloaded.fleet());
      }
      long outcomes = random.nextLong();
      report(calm, frame, new SplittableRandom(outcomes));
      report(reloaded, frame, new SplittableRandom(outcomes));
    }
    assertThat(reloaded.fleet().save()).isEqualTo(calm.fleet().save());
  }

  @Property(seed = "2", tries = 50, shrinking = ShrinkingMode.OFF)
  void anIdKeepsItsContextWhileItIsInTheRosterAndItsCreditWhileItIsOut(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    DrawnFleet drawn = DrawnFleet.draw(random);
    Fleet fleet = flown(drawn, random);
    Map<String, Double> credits = credits(fleet);
    for (int reload = 0; reload < 10; reload++) {
      List<TerminalContext> before = List.of(fleet.terminals());
      List<Terminal> roster = new ArrayList<>(drawn.scenario().terminals());
      Collections.shuffle(roster, new Random(random.nextLong()));
      fleet.reload(roster.subList(0, random.nextInt(1, roster.size() + 1)));

      for (TerminalContext earlier : before) {
        assertThat(fleet.find(earlier.id())).isSameAs(fleet.contains(earlier) ? earlier : null);
      }
      for (TerminalContext terminal : fleet.terminals()) {
        assertThat(roster.get(terminal.index())).isEqualTo(terminal.entry());
        assertThat(terminal.account().isAway() || before.contains(terminal)).isTrue();
      }
      assertThat(credits(fleet)).isEqualTo(credits);
    }
  }

  @Property(seed = "3", tries = 30, shrinking = ShrinkingMode.OFF)
  void aCopyReadsAsTheOriginalAndThenGoesItsOwnWay(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (TerminalContext terminal :
        flown(DrawnFleet.draw(random, OptionalDouble.of(20), () -> 10, 0), random).terminals()) {
      List<Object> before = readings(terminal);
      SchedulingState copy = terminal.copy();
      assertThat(readings(copy)).isEqualTo(before);
      copy.grant(1000);
      copy.waiting().count(3);
      copy.energy().setUse(EnergyUse.NONE, 0);
      assertThat(readings(copy)).isNotEqualTo(before);
      assertThat(readings(terminal)).isEqualTo(before);
    }
  }

  @Property(seed = "4", tries = 200, shrinking = ShrinkingMode.OFF)
  void aWaitRunsFromTheLastBurstThatWasNotLost(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Wait wait = new Wait();
    long sinceDelivery = 0;
    for (int burst = 0; burst < 20; burst++) {
      int slotsBefore = random.nextInt(1, 30);
      int slotsUntilOutcome = random.nextInt(5);
      boolean decoded = random.nextBoolean();
      wait.count(slotsBefore);
      wait.end();
      long grantedAt = wait.totalSlots();
      wait.count(slotsUntilOutcome);
      assertThat(wait.slots()).as("while the outcome is open").isEqualTo(slotsUntilOutcome);
      wait.settle(grantedAt, decoded);
      sinceDelivery = (decoded ? 0 : sinceDelivery + slotsBefore) + slotsUntilOutcome;
      assertThat(wait.slots()).isEqualTo(sinceDelivery).isEqualTo(wait.slotsSinceDelivery());
    }
  }

  @Property(seed = "5", tries = 30, shrinking = ShrinkingMode.OFF)
  void theIndexFollowsEveryChange(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    DrawnFleet drawn = DrawnFleet.draw(random);
    Fleet fleet = new Fleet(drawn.scenario());
    Ledger ledger = fleet.ledger();
    List<Backlog> backlogs =
        List.of(
            Backlog.EMPTY,
            Backlog.ENDLESS,
            Backlog.of(500),
            new Backlog(Double.POSITIVE_INFINITY, 0, 50));
    for (int step = 0; step < 200; step++) {
      TerminalContext terminal = fleet.terminals()[random.nextInt(fleet.terminals().length)];
      Backlog backlog = backlogs.get(random.nextInt(backlogs.size()));
      long bits = 1L << random.nextInt(20);
      List<Runnable> changes =
          List.of(
              () -> fleet.arrive(terminal, 30, backlog, random.nextBoolean()),
              () -> fleet.leave(terminal),
              () -> fleet.sleep(terminal, backlog),
              () -> fleet.elapse(1L << random.nextInt(25), t -> t % 2 == 0, true, 1),
              () -> fleet.reload(drawn.scenario().terminals().subList(random.nextInt(2), 3)),
              () ->
                  fleet.restore(
                      ledger.ageMs(), fleet.learner().fleetEstimate(), fleet.save(), false),
              () -> ledger.credit(terminal, bits),
              () -> ledger.settle(terminal, bits, false),
              () -> ledger.creditFromElsewhere(terminal, bits, (double) bits),
              () -> ledger.participationChangedElsewhere(terminal, random.nextBoolean()),
              ledger::levelReturningTerminals,
              () ->
                  fleet
                      .learner()
                      .learn(
                          terminal,
                          new ChannelLearner.Expectation(bits, 0, 0),
                          random.nextInt(4) == 0,
                          OptionalDouble.empty()),
              ledger::endPass);
      changes.get(random.nextInt(changes.size())).run();
      assertThat(fleet.index())
          .usingRecursiveComparison()
          .ignoringFields("terminals")
          .withEqualsForType(BitSet::equals, BitSet.class)
          .isEqualTo(new FleetIndex(fleet.terminals()));
    }
  }

  @Test
  void aChangedRowKeepsTheLevelAndTheDevicesOwnLimit() {
    Fleet fleet =
        SmallFleet.of(List.of(new Terminal("a", null, 30, 0, 1, Double.POSITIVE_INFINITY)));
    TerminalContext terminal = fleet.terminals()[0];
    fleet.arrive(terminal, 33, Backlog.of(5000), false);
    fleet.ledger().credit(terminal, 1000);
    fleet.reload(List.of(new Terminal("a", null, 36, 0, 4, Double.POSITIVE_INFINITY)));
    assertThat(terminal.account().level()).isEqualTo(1000);
    assertThat(terminal.channel().fullPowerDbm()).isEqualTo(33);
    assertThat(terminal.presence().backlogBits())
        .as("what was granted stays off it")
        .isEqualTo(4000);
  }

  private static Fleet flown(DrawnFleet drawn, SplittableRandom random) {
    Dispatcher dispatcher = drawn.dispatcher("paper");
    IntStream.range(0, 50).forEach(slot -> report(dispatcher, dispatcher.frame(slot, 1), random));
    return dispatcher.fleet();
  }

  /** A fifth of the bursts go unheard, and the others arrive within 2 dB of what was expected. */
  private static void report(
      Dispatcher dispatcher, List<Allocation> frame, SplittableRandom random) {
    for (Allocation burst : frame) {
      boolean heard = random.nextInt(5) > 0;
      double snrDb = burst.snrDb() - burst.backoffDb() + random.nextDouble(-2, 2);
      dispatcher.settle(
          burst.slot(),
          dispatcher.fleet().terminals()[burst.terminal()],
          heard,
          heard ? OptionalDouble.of(snrDb) : OptionalDouble.empty());
    }
  }

  private static Map<String, Double> credits(Fleet fleet) {
    Map<String, Double> credits = new HashMap<>();
    fleet.save().forEach((id, saved) -> credits.put(id, saved.balance().creditBits()));
    return credits;
  }

  private static List<Object> readings(SchedulingState state) {
    return List.of(
        state.isReadyWithData(),
        state.isExpected(),
        state.mayBeWaiting(),
        state.wantedBits(10),
        state.account().level(),
        state.account().pendingBits(),
        state.channel().gain(),
        state.channel().uncertaintyDb(),
        state.channel().maxBackoffDb(),
        state.waiting().slots(),
        state.energy().leftJ());
  }
}
