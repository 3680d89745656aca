package evenpass.controller.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.Fixtures;
import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the dispatcher grants to terminals that have little to send. */
class SmallBacklogsTest {
  private static final int FRAMING_BITS = 96;
  private static final double ENDLESS = Double.POSITIVE_INFINITY;

  /** Five minutes, in which the channel rises from 3 dB to 15 dB and falls again. */
  private static final Pass OVERHEAD =
      new Pass() {
        @Override
        public int slots() {
          return 6000;
        }

        @Override
        public double snr(int slot, int terminal) {
          return Decibels.toRatio(15 - Math.abs(slot - 3000) / 250.0);
        }
      };

  @TempDir Path folder;
  private Scenario scenario;
  private Dispatcher dispatcher;
  private int plans;
  private long slot;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "scheduler: proportional-fair",
        "scheduler: round-robin",
        "adapt: true",
        "receiver: {residual: 0.05}",
        "receiver: {rates: nr-low-se, residual: 0.02}"
      })
  void aBurstCarriesItsBacklogAndOneStepLessPowerWouldNot(String yaml) {
    start(yaml, OVERHEAD);
    for (int t = 0; t < 4; t++) {
      report(t, new Backlog(20_000 + 9000 * t, FRAMING_BITS, 1));
    }
    List<Allocation> bursts = run(4);

    assertThat(bursts)
        .extracting(Allocation::payloadBits)
        .containsExactlyInAnyOrder(20_000L, 29_000L, 38_000L, 47_000L);
    for (Allocation burst : bursts) {
      List<Allocation> together =
          bursts.stream().filter(other -> other.slot() == burst.slot()).toList();
      assertThat(capacityBits(together, burst, 0)).isGreaterThanOrEqualTo(burst.payloadBits());
      assertThat(capacityBits(together, burst, 0.01)).isLessThan(burst.payloadBits());
    }
  }

  @Test
  void thePaperSendsEvenAFewBitsAtOnceAndAtFullPower() {
    start("scheduler: paper", OVERHEAD);
    report(0, Backlog.of(60));
    assertThat(run(1))
        .singleElement()
        .matches(burst -> burst.backoffDb() == 0 && burst.payloadBits() == 60);
  }

  @Test
  void aTrickleIsGatheredSentWhereTheChannelIsGoodAndNotLeftBehind() {
    start("", OVERHEAD);
    List<Allocation> bursts = new ArrayList<>();
    long sentBits = 0;
    for (int second = 1; second <= 300; second++) {
      report(0, Backlog.of((double) (10L * second - sentBits)));
      bursts.addAll(run(20));
      sentBits = bursts.stream().mapToLong(Allocation::payloadBits).sum();
    }
    assertThat(bursts).hasSizeBetween(3, 4);
    assertThat(bursts.get(0).snrDb()).isGreaterThan(11);
    assertThat(sentBits).isGreaterThan(2950);
  }

  @Test
  void viewsThatEndTogetherAreAllEmptiedInTime() {
    start("n_sic: 1\nstrip: {slots: 60}", null);
    for (int t = 0; t < 36; t++) {
      report(t, Backlog.of(50));
    }
    assertThat(run(60)).hasSize(36);
  }

  @ParameterizedTest
  @CsvSource({"0, , false", "200, , true", "0, 100, true", "0, 3600, false"})
  void onlyAnUrgentOrExpiringMessageGoesAtOnceInAPoorChannel(
      long urgentBits, Long expiresInS, boolean atOnce) {
    start("", OVERHEAD);
    TerminalStatus status =
        new TerminalStatus(1, 0, 3000, TerminalStatus.State.READY, null, 500L, 0, 0, 0);
    report(
        0,
        Backlog.reportedIn(
            new ExtendedStatus(
                status,
                new QueueStatus(1, 0, FRAMING_BITS, urgentBits, expiresInS, false),
                Sleep.NEVER,
                false),
            130));
    assertThat(run(1)).hasSize(atOnce ? 1 : 0);
  }

  @Test
  void markingEverythingUrgentGainsNoMoreThanAFairShare() {
    start("", null);
    IntStream.range(1, 36).forEach(t -> report(t, Backlog.of(ENDLESS)));
    report(0, new Backlog(1e12, FRAMING_BITS, 1e12));
    assertThat(run(1)).anyMatch(burst -> burst.terminal() == 0);
    run(599);
    assertThat(dispatcher.fleet().terminals()[0].account().creditBits())
        .isLessThan(1.3 * dispatcher.fleet().terminals()[20].account().creditBits());
  }

  @Test
  void aPartialGrantLeavesFramingForTheRestWhichFollowsAtOnce() {
    start("", flat(-25));
    report(0, new Backlog(4000, FRAMING_BITS, 0));
    long firstBits = run(1).get(0).payloadBits();
    assertThat(firstBits).isBetween(2000L, 3000L);
    assertThat(run(10))
        .singleElement()
        .matches(
            rest ->
                rest.slot() == 1 && rest.payloadBits() == 4000 - firstBits / 8 * 8 + FRAMING_BITS);
  }

  @Test
  void aBurstThatWouldHoldOnlyFramingIsNotGranted() {
    start("", flat(-40));
    report(0, new Backlog(4000, FRAMING_BITS, 4000));
    assertThat(run(10)).isEmpty();
  }

  @Test
  void aLostBurstIsNotGatheredASecondTime() {
    start("", flat(10));
    report(0, Backlog.of(500));
    run(40);
    dispatcher.settle(0, dispatcher.fleet().terminals()[0], false, OptionalDouble.of(0));
    report(0, Backlog.of(500));
    assertThat(run(1)).hasSize(1);
  }

  @Test
  void aRadioThatTakesFewBytesAtATimeIsNotSlowedToOneBurstAMinute() {
    start("", flat(10));
    for (int part = 0; part < 5; part++) {
      report(0, new Backlog(408, FRAMING_BITS, 0));
      assertThat(run(4)).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "adapt: true\nreceiver: {rates: nr-low-se}"})
  void sleepersThatComeAndGoAreServedInTheNextSlotWithoutAPlan(String yaml) {
    start(yaml, OVERHEAD);
    IntStream.range(0, 36).forEach(t -> reportFromSleeper(t, new Backlog(0, FRAMING_BITS, 0)));
    run(2); // This pass and the next are planned.
    int plansBefore = plans;
    for (int waking = 0; waking < 300; waking++) {
      int terminal = waking % 36;
      reportFromSleeper(terminal, new Backlog(1400, FRAMING_BITS, 0));
      List<Allocation> bursts = run(1);
      assertThat(bursts)
          .singleElement()
          .matches(burst -> burst.terminal() == terminal && burst.payloadBits() == 1400);
      Allocation burst = bursts.get(0);
      assertThat(capacityBits(bursts, burst, 2.99)).isGreaterThanOrEqualTo(1400);
      dispatcher.settle(
          burst.slot(),
          dispatcher.fleet().terminals()[terminal],
          true,
          OptionalDouble.of(burst.snrDb() - burst.backoffDb()));
      dispatcher.fleet().leave(dispatcher.fleet().terminals()[terminal]);
      run(9);
    }
    assertThat(plans).isEqualTo(plansBefore);
  }

  @Test
  void aSleeperTakesAPlaceInABusyBeamAndABusySleeperIsPlanned() {
    start("", null);
    IntStream.range(1, 36).forEach(t -> reportFromSleeper(t, new Backlog(ENDLESS, 0, 0)));
    reportFromSleeper(0, new Backlog(0, FRAMING_BITS, 0));
    assertThat(run(50).stream().map(Allocation::terminal).distinct()).hasSizeGreaterThan(25);
    reportFromSleeper(0, new Backlog(1400, FRAMING_BITS, 0));
    assertThat(run(1))
        .hasSize(4)
        .last()
        .matches(burst -> burst.terminal() == 0 && burst.payloadBits() == 1400);
    assertThat(dispatcher.fallbackSlots()).isZero();
  }

  /** Starts a dispatcher for 36 terminals, over this pass or else the paper's. */
  private void start(String yaml, Pass pass) {
    scenario = Fixtures.scenario(folder, "steps: 5000\nterminals: {grid: 6}\n" + yaml);
    Timeline timeline = pass == null ? scenario.timeline() : new Timeline(List.of(pass));
    Executor counting =
        job -> {
          plans++;
          job.run();
        };
    dispatcher =
        SmallFleet.dispatcher(
            scenario, timeline.repeating(), Schedulers.forScenario(scenario), counting);
    IntStream.range(0, 36).forEach(t -> report(t, Backlog.of(0)));
  }

  private void report(int terminal, Backlog backlog) {
    dispatcher.fleet().arrive(dispatcher.fleet().terminals()[terminal], ENDLESS, backlog, false);
  }

  private void reportFromSleeper(int terminal, Backlog backlog) {
    dispatcher.fleet().arrive(dispatcher.fleet().terminals()[terminal], ENDLESS, backlog, true);
  }

  private List<Allocation> run(int slots) {
    List<Allocation> bursts = new ArrayList<>();
    for (int i = 0; i < slots; i++) {
      bursts.addAll(dispatcher.frame(slot++, 1));
    }
    return bursts;
  }

  /**
   * Returns what one of a slot's bursts could carry with its margin, if it arrived so much weaker.
   */
  private long capacityBits(List<Allocation> bursts, Allocation burst, double weakerDb) {
    double[] snrs =
        bursts.stream()
            .mapToDouble(
                b -> Decibels.toRatio(b.snrDb() - b.backoffDb() - (b.equals(burst) ? weakerDb : 0)))
            .toArray();
    double[] uncertaintiesDb =
        bursts.stream()
            .mapToDouble(
                b -> dispatcher.fleet().terminals()[b.terminal()].channel().uncertaintyDb())
            .toArray();
    return scenario.rateModel().payloads(snrs, uncertaintiesDb)[bursts.indexOf(burst)].bits();
  }

  private static Pass flat(double snrDb) {
    return new Pass() {
      @Override
      public int slots() {
        return 6000;
      }

      @Override
      public double snr(int slot, int terminal) {
        return Decibels.toRatio(snrDb);
      }
    };
  }
}
