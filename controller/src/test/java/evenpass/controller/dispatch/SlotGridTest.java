package evenpass.controller.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import evenpass.common.budget.Decibels;
import evenpass.controller.DrawnFleet;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class SlotGridTest {
  private static final double ENDLESS = Double.POSITIVE_INFINITY;

  private Fleet fleet;
  private SchedulingContext context;
  private SlotOutlook now;
  private SlotGrid grid;

  @Property(seed = "1", tries = 200, shrinking = ShrinkingMode.OFF)
  void whateverTheStagesAskForTheSlotIsSafe(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    open(
        DrawnFleet.draw(
            random, OptionalDouble.of(60), () -> Math.pow(10, random.nextInt(-4, 3)), 0));
    for (int step = 0; step < 20; step++) {
      placeAny(random);
      assertThat(grid.requests()).hasSizeLessThanOrEqualTo(now.nSic());
      assertThat(grid.requests()).extracting(BurstRequest::terminal).doesNotHaveDuplicates();
      assertThat(grid.requests()).extracting(BurstRequest::reason).isSorted();
      for (FittedBurst burst : grid.finish(fault -> fail(fault))) {
        assertThat(burst.bits()).isBetween(1L, (long) burst.request().mostBits());
        assertThat(Decibels.toWatts(30 - burst.backoffDb()) * context.timing().burstS())
            .isLessThanOrEqualTo(now.terminal(burst.terminal()).entry().energyJPerDay());
      }
    }
  }

  @Property(seed = "2", tries = 200, shrinking = ShrinkingMode.OFF)
  void onlyTheUnprotectedPickThatHasHadMostIsEvicted(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    open(DrawnFleet.draw(random));
    for (TerminalContext terminal : fleet.terminals()) {
      fleet.ledger().credit(terminal, random.nextLong(1_000_000));
    }
    int guarded = random.nextInt(now.terminals());
    grid.protect(guarded);
    for (int step = 0; step < 20; step++) {
      boolean wasFull = grid.isFull();
      List<BurstRequest> before = grid.requests();
      int placed = placeAny(random);
      boolean hadAPlace = before.stream().anyMatch(request -> request.terminal() == placed);
      Optional<BurstRequest> richest =
          before.stream()
              .filter(request -> request.reason().canBeEvicted() && request.terminal() != guarded)
              .max(Comparator.comparingDouble(r -> now.terminal(r.terminal()).account().level()));
      assertThat(before.stream().filter(request -> !grid.has(request.terminal())))
          .isEqualTo(
              richest.filter(any -> wasFull && !hadAPlace && grid.has(placed)).stream().toList());
    }
  }

  @Property(seed = "3", tries = 50, shrinking = ShrinkingMode.OFF)
  void anAttemptThatFailsLeavesTheSlotAsItWas(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    open(DrawnFleet.draw(random));
    IntStream.range(0, 4).forEach(step -> placeAny(random));
    List<BurstRequest> before = grid.requests();
    grid.attempt(
        () -> {
          grid.evictLast();
          placeAny(random);
          return false;
        });
    assertThat(grid.requests()).isEqualTo(before);
  }

  @Test
  void aTerminalWithNoEnergyEvictsNobody() {
    openWith(/* nSic= */ 1, /* energyJPerDay= */ 100);
    now.terminal(1).energy().setUse(EnergyUse.NONE.plus(new EnergyUse.Charge(0, 100)), 0);
    grid.place(Pick.atFullPower(0), GrantReason.PICKED, ENDLESS);
    grid.place(Pick.atFullPower(1), GrantReason.OVERDUE, 100);
    assertThat(grid.requests()).map(BurstRequest::terminal).containsExactly(0);
  }

  @Test
  void refusesToFinishASlotWithATerminalThatIsNotReady() {
    open(DrawnFleet.draw(new SplittableRandom(1)));
    grid.place(Pick.atFullPower(1), GrantReason.OVERDUE, 100);
    fleet.leave(fleet.terminals()[1]);
    List<String> faults = new ArrayList<>();
    assertThat(grid.finish(faults::add)).isEmpty();
    assertThat(faults).containsExactly("'t1' is not ready");
  }

  @Test
  void theFinalCheckNamesEachRuleThatIsBroken() {
    openWith(/* nSic= */ 2, /* energyJPerDay= */ 0.5);
    assertUnsafe("3 bursts, where N_SIC is 2", burst(0, 6, 1), burst(1, 6, 1), burst(2, 6, 1));
    assertUnsafe("'t0' has two bursts", burst(0, 6, 1), burst(0, 6, 1));
    assertUnsafe("'t0' has a cap below its least power", burst(0, 500, 0));
    assertUnsafe("'t0' would exceed its energy limit", burst(0, 0, 1));
    assertUnsafe("'t0' has more bits than its cap carries", burst(0, 6, 1_000_000));
    now = new SlotOutlook(context, fleet, context.contacts().at(0).endSlot());
    assertUnsafe("'t0' is out of view", burst(0, 6, 0));
  }

  private void assertUnsafe(String message, FittedBurst... bursts) {
    assertThat(SafetyCheck.fault(now, List.of(bursts))).contains(message);
  }

  private static FittedBurst burst(int terminal, double backoffDb, long bits) {
    return new FittedBurst(
        new BurstRequest(Pick.atFullPower(terminal), GrantReason.PICKED, ENDLESS),
        backoffDb,
        new RateModel.BurstSize(bits, 0),
        false);
  }

  private int placeAny(SplittableRandom random) {
    int terminal = random.nextInt(now.terminals());
    List<GrantReason> reasons = List.of(GrantReason.values());
    GrantReason reason = reasons.get(random.nextInt(reasons.size()));
    double mostBits = random.nextBoolean() ? ENDLESS : random.nextInt(1, 50_000);
    grid.place(new Pick(terminal, random.nextInt(3) * 5), reason, mostBits);
    return terminal;
  }

  private void openWith(int nSic, double energyJPerDay) {
    DrawnFleet drawn =
        DrawnFleet.draw(new SplittableRandom(1), OptionalDouble.empty(), () -> energyJPerDay, 10);
    Scenario scenario = drawn.scenario().with(drawn.scenario().run().withNSic(nSic));
    open(new DrawnFleet(scenario, drawn.contacts()));
  }

  private void open(DrawnFleet drawn) {
    fleet = drawn.dispatcher("paper").fleet();
    context =
        new SchedulingContext(drawn.scenario(), drawn.contacts(), DispatchPolicy.ASSISTED, () -> 0);
    now = new SlotOutlook(context, fleet, 0);
    grid = new SlotGrid(context, now, fleet.learner());
  }
}
