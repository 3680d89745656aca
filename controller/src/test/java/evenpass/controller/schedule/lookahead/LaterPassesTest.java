package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.Fixtures;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The first pass sees eight terminals, and the second only the last four. */
@Tag("slow")
class LaterPassesTest {
  private static final int TERMINALS = 8;
  private static final int SLOTS = 120;
  private static final int SEEN_ONCE = 0;
  private static final int SEEN_TWICE = 4;

  private static final Timeline ORBIT =
      new Timeline(List.of(new PassOver(0), new Gap(600), new PassOver(SEEN_TWICE), new Gap(600)));

  private record PassOver(int firstTerminal) implements Pass {
    @Override
    public int slots() {
      return SLOTS;
    }

    @Override
    public double snr(int slot, int terminal) {
      return terminal >= firstTerminal ? 10 : 0;
    }
  }

  @TempDir Path folder;

  private Dispatcher dispatcher;
  private long slot;

  @Test
  void givesAPassToThoseWhoHaveNoOther() {
    start("", "", ORBIT);
    double[] first = fly(SLOTS);
    double[] second = fly(ORBIT.slots() - SLOTS);

    assertThat(first[SEEN_TWICE])
        .as("a terminal's first burst is not put off")
        .isPositive()
        .isLessThan(0.05 * first[SEEN_ONCE]);
    double[] totals =
        IntStream.range(0, TERMINALS).mapToDouble(t -> first[t] + second[t]).sorted().toArray();
    assertThat(totals[0]).isGreaterThan(0.95 * totals[TERMINALS - 1]);
  }

  @Test
  void leavesAShareToThoseWhoseOtherPassIsFarOff() {
    int gapSlots = 5400;
    start(
        "",
        "",
        new Timeline(
                List.of(
                    new PassOver(0),
                    new Gap(gapSlots),
                    new PassOver(SEEN_TWICE),
                    new Gap(gapSlots)))
            .repeating());
    double[] first = fly(SLOTS);
    double evenShare = Arrays.stream(first).average().orElseThrow();
    assertThat(Arrays.stream(first, SEEN_TWICE, TERMINALS))
        .allSatisfy(bits -> assertThat(bits).isBetween(0.1 * evenShare, 0.3 * evenShare));
  }

  @Test
  void expectsNothingAfterTheEndOfARun() {
    start("", "", new Timeline(List.of(new PassOver(0), new Gap(600))));
    double[] bits = fly(SLOTS);
    assertThat(bits[SEEN_TWICE]).isCloseTo(bits[SEEN_ONCE], withinPercentage(2));
  }

  @Test
  void doesNotMakeALightTerminalWait() {
    start("", "", ORBIT.repeating());
    fly(ORBIT.slots());
    double backlogBits = 2_000_000;
    SmallFleet.arrive(dispatcher.fleet(), SEEN_TWICE, backlogBits);
    assertThat(fly(SLOTS)[SEEN_TWICE]).isEqualTo(backlogBits);
  }

  @Test
  void meetsADemandInEveryPass() {
    start("", "demand_bps=500", ORBIT.repeating());
    fly(ORBIT.slots());
    assertThat(fly(SLOTS)[SEEN_TWICE]).isCloseTo(500.0 * (600 + SLOTS), withinPercentage(10));
  }

  @Test
  void keepsTheLimitOnWaitingOfThoseWhoHaveALaterPass() {
    start("max_wait_s: 20", "", ORBIT);
    double[] first = fly(SLOTS);
    fly(ORBIT.slots() - SLOTS);
    assertThat(dispatcher.missedLimits()).isEmpty();
    assertThat(first[SEEN_TWICE]).isLessThan(0.2 * first[SEEN_ONCE]);
  }

  @Test
  void usesEveryPassForATerminalThatIsShortOfEnergy() {
    start("", "energy_j_per_day=10", ORBIT);
    double[] first = fly(SLOTS);
    double[] second = fly(ORBIT.slots() - SLOTS);
    assertThat(first[SEEN_TWICE]).isGreaterThan(0.5 * second[SEEN_TWICE]).isGreaterThan(1_000_000);
  }

  @Test
  void makesUpForALaterPassThatNeverDelivers() {
    start("", "", ORBIT.repeating());
    double[] bits = new double[TERMINALS];
    for (int orbit = 0; orbit < 16; orbit++) {
      bits = fly(SLOTS);
      for (long end = slot + ORBIT.slots() - SLOTS; slot < end; slot++) {
        for (Allocation burst : dispatcher.frame(slot, 1)) {
          // The ledger takes a lost burst back. The learner is left out, since it would suspend the
          // terminal.
          dispatcher
              .fleet()
              .ledger()
              .settle(dispatcher.fleet().terminals()[burst.terminal()], burst.payloadBits(), false);
        }
      }
    }
    assertThat(Arrays.stream(bits, SEEN_TWICE, TERMINALS).sum())
        .isCloseTo(Arrays.stream(bits).sum() / 2, withinPercentage(20));
  }

  @Test
  void showsAPlugInOnlyWhatTheLedgerHolds() {
    List<Double> credits = new ArrayList<>();
    Scheduler plugIn =
        new Scheduler() {
          @Override
          public String id() {
            return "plug-in";
          }

          @Override
          public List<List<Pick>> schedule(Outlook outlook) {
            credits.add(outlook.creditBits(SEEN_TWICE));
            return Collections.nCopies(outlook.slots(), List.of());
          }
        };
    SmallFleet.dispatcher(scenario("", ""), ORBIT, plugIn, Runnable::run).prepareFirstPlan();
    assertThat(credits).containsExactly(0.0);
  }

  private void start(String settings, String ownValue, Contacts contacts) {
    Scenario scenario = scenario(settings, ownValue);
    dispatcher =
        SmallFleet.dispatcher(scenario, contacts, Schedulers.forScenario(scenario), Runnable::run);
    SmallFleet.everyonePresent(dispatcher);
  }

  /** The value, as {@code column=value}, is that of the first terminal that is seen twice. */
  private Scenario scenario(String settings, String ownValue) {
    String[] own = (ownValue.isEmpty() ? "weight=1" : ownValue).split("=", -1);
    StringBuilder roster = new StringBuilder("id,lat,lon," + own[0] + "\n");
    for (int t = 0; t < TERMINALS; t++) {
      roster.append("t%d,0.01,0.01,%s\n".formatted(t, t == SEEN_TWICE ? own[1] : ""));
    }
    Fixtures.write(folder, "terminals.csv", roster.toString());
    return Fixtures.scenario(
        folder,
        """
        slot_ms: 1000
        n_sic: 2
        steps: 20000
        link: {bandwidth_hz: 100e3}
        terminals: {file: terminals.csv, max_power_dbm: 30}
        """
            + settings);
  }

  private double[] fly(long slots) {
    double[] bits = new double[TERMINALS];
    for (long end = slot + slots; slot < end; slot++) {
      dispatcher
          .frame(slot, 1)
          .forEach(burst -> bits[burst.terminal()] += (double) burst.payloadBits());
    }
    return bits;
  }
}
