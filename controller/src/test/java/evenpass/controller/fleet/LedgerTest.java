package evenpass.controller.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.geometry.Place;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Algorithm 1 on a made-up orbit, with slots of a second and one burst in each. Every three hours a
 * pass sees a lonely buoy for long, then the buoy and a coast together, and then the coast alone.
 */
class LedgerTest {
  private static final int PASS_SLOTS = 100;
  private static final int PASSES_A_DAY = 8;
  private static final double INFINITE = Double.POSITIVE_INFINITY;

  // The buoy and the station each have a twin at the same place. The rest are on the coast.
  private static final int BUOY = 0;
  private static final int BUOYS_TWIN = 1;
  private static final int STATION = 2;
  private static final int STATIONS_TWIN = 3;
  private static final int SENSOR = 4;
  private static final int WITH_DEMAND = 5;
  private static final int TERMINALS = 16;
  private static final double DEMAND_BPS = 20;

  private record BuoyThenCoast(int slots) implements Pass {
    @Override
    public double snr(int slot, int terminal) {
      return (terminal <= BUOYS_TWIN ? slot < 70 : slot >= 60) ? 10 : 0;
    }
  }

  private final Timeline orbit =
      new Timeline(
          List.of(new BuoyThenCoast(PASS_SLOTS), new Gap(86_400 / PASSES_A_DAY - PASS_SLOTS)));
  private final BitSet off = new BitSet();
  private Dispatcher dispatcher;
  private Fleet fleet;
  private long slot;
  private double sensorBacklogBits;

  @Property(seed = "1", tries = 5, shrinking = ShrinkingMode.OFF)
  void nothingGrowsAndNobodyStarvesInThreeMonthsOfComingAndGoing(@ForAll long seed) {
    start(DEMAND_BPS);
    SplittableRandom random = new SplittableRandom(seed);
    double dayOfTheBuoyAloneBits = PASSES_A_DAY * 70 * 1e5 * Math.log(11) / Math.log(2);
    for (int day = 0; day < 90; day++) {
      for (int t = 0; t < TERMINALS; t++) {
        off.set(t, random.nextInt(off.get(t) ? 2 : 10) == 0 ^ off.get(t));
      }
      double[] bits = fly(PASSES_A_DAY);
      double[] busyBits =
          IntStream.range(STATION, TERMINALS)
              .filter(t -> !off.get(t) && t != SENSOR && t != WITH_DEMAND)
              .mapToDouble(t -> bits[t])
              .toArray();
      assertThat(RateStatistics.of(busyBits).jainIndex())
          .as("the coast on day %d", day)
          .isGreaterThan(0.98);
      assertThat(IntStream.range(0, TERMINALS).filter(t -> !off.get(t) && bits[t] == 0))
          .as("unserved on day %d", day)
          .isEmpty();
      assertThat(fleet.terminals())
          .allMatch(terminal -> terminal.account().creditBits() < 1.1 * dayOfTheBuoyAloneBits);
      assertThat(fleet.terminals()[WITH_DEMAND].account().balance().owedBits())
          .isLessThanOrEqualTo(86_400 * DEMAND_BPS);
    }
  }

  @Test
  void aSlowSensorIsServedInEveryPassBesideBusyTerminalsAndARichBuoy() {
    start(DEMAND_BPS);
    fly(1);
    for (int pass = 0; pass < 4 * PASSES_A_DAY; pass++) {
      assertThat(fly(1)[SENSOR]).isEqualTo(3000);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {BUOY, STATION})
  void aTerminalBackFromHalfADayOffGetsWhatItsTwinGets(int terminal) {
    start(DEMAND_BPS);
    fly(PASSES_A_DAY);
    off.set(terminal);
    fly(PASSES_A_DAY / 2);
    off.clear(); // It is back while only the buoys are in view.
    double[] bits = fly(4);
    assertThat(bits[terminal]).isCloseTo(bits[terminal + 1], withinPercentage(20));
  }

  @Test
  void aSensorThatSuddenlyHasMuchToSendGetsAFairShareAndNoMonopoly() {
    start(DEMAND_BPS);
    fly(2 * PASSES_A_DAY);
    sensorBacklogBits = 1e9;
    double[] bits = fly(4);
    assertThat(bits[SENSOR]).isCloseTo(bits[STATIONS_TWIN], withinPercentage(20));
  }

  @Test
  void aDemandAccruesBetweenPassesAndAtMostADayOfItIsOwed() {
    start(DEMAND_BPS);
    assertThat(fly(10 * PASSES_A_DAY)[WITH_DEMAND])
        .isCloseTo(10 * 86_400 * DEMAND_BPS, withinPercentage(10));
    start(1e6);
    fly(10 * PASSES_A_DAY);
    assertThat(fleet.terminals()[WITH_DEMAND].account().balance().owedBits())
        .isEqualTo(86_400 * 1e6);
  }

  @Test
  void creditIsAllThatWasGrantedForADayAndThenAboutADaysWorth() {
    start(DEMAND_BPS);
    double firstDayBits = fly(PASSES_A_DAY)[STATION];
    assertThat(fleet.terminals()[STATION].account().creditBits()).isEqualTo(firstDayBits);
    fly(30 * PASSES_A_DAY);
    assertThat(fleet.terminals()[STATION].account().creditBits())
        .isCloseTo(firstDayBits, withinPercentage(25));
  }

  private void start(double demandBps) {
    List<Terminal> terminals =
        IntStream.range(0, TERMINALS)
            .mapToObj(
                t ->
                    new Terminal(
                        "t" + t,
                        new Place(30 + (t - t % 2) / 8.0, t <= BUOYS_TWIN ? -150 : -122, 0),
                        30,
                        0,
                        1,
                        t == WITH_DEMAND ? demandBps : INFINITE))
            .toList();
    Scenario paper = ScenarioFile.paper();
    Scenario scenario =
        new Scenario(
            "coast",
            paper.beam(),
            paper.run().withNSic(1),
            Timing.usual(1000),
            1e5,
            paper.hardware(),
            OptionalDouble.empty(),
            terminals,
            paper.forecast(),
            paper.maxWaitS(),
            paper.consumption(),
            paper.field());
    dispatcher = SmallFleet.dispatcher(scenario, orbit.repeating(), new PaperRule(), Runnable::run);
    fleet = dispatcher.fleet();
    slot = 0;
  }

  /** Flies passes with the gaps after them, and returns the bits that each terminal was granted. */
  private double[] fly(int passes) {
    double[] bits = new double[TERMINALS];
    for (int pass = 0; pass < passes; pass++) {
      for (int t = 0; t < TERMINALS; t++) {
        if (off.get(t)) {
          fleet.leave(fleet.terminals()[t]);
        } else {
          SmallFleet.arrive(fleet, t, t == SENSOR ? sensorBacklogBits : INFINITE);
        }
      }
      for (int i = 0; i < PASS_SLOTS; i++) {
        for (Allocation burst : dispatcher.frame(slot++, 1)) {
          bits[burst.terminal()] += (double) burst.payloadBits();
          sensorBacklogBits -= burst.terminal() == SENSOR ? (double) burst.payloadBits() : 0;
        }
      }
      int gapSlots = (int) orbit.slots() - PASS_SLOTS;
      dispatcher.frame(slot, gapSlots);
      slot += gapSlots;
      sensorBacklogBits += 3000;
    }
    return bits;
  }
}
