package evenpass.controller.schedule.lookahead;

import static evenpass.controller.schedule.lookahead.TestOutlook.SYMBOLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import evenpass.controller.scenario.Margins;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookaheadTest {
  private static final double PASS_SECONDS = 5;

  @ParameterizedTest
  @CsvSource({"3, 157e3", "4, 215e3", "5, 223e3", "10, 279e3", "20, 321e3"})
  @Execution(ExecutionMode.CONCURRENT)
  @Tag("slow")
  void reachesTheTargetRateInOnePassOfThePaper(int nSic, double targetBps) {
    TestOutlook outlook = TestOutlook.paperPass(nSic);
    outlook.steps = OptionalLong.empty();

    assertThat(outlook.leastLevel(outlook.plan()) / PASS_SECONDS).isGreaterThan(targetBps);
  }

  @Test
  @Tag("slow")
  void gainsFromALedgerWhatNoSinglePassCanGive() {
    TestOutlook outlook = TestOutlook.paperPass(4);
    outlook.steps = OptionalLong.of(100_000);
    int passes = 100;
    for (int pass = 0; pass < passes; pass++) {
      outlook.seed = pass;
      double[] bits = outlook.bits(outlook.plan());
      Arrays.setAll(outlook.creditBits, t -> outlook.creditBits[t] + bits[t]);
    }

    assertThat(least(outlook.creditBits, 0, 256) / passes / PASS_SECONDS).isGreaterThan(233e3);
  }

  @Test
  void servesOneTerminalForEachGrantWhenThereAreTooFew() {
    TestOutlook outlook = TestOutlook.paperPass(2);

    assertThat(Arrays.stream(outlook.bits(outlook.plan())).filter(b -> b > 0)).hasSize(200);
  }

  @Test
  void servesEveryoneEvenIfAllMustMakeRoomInTurn() {
    // Each sees its own slot well and the next one badly, but the last sees only the first slot.
    TestOutlook outlook =
        new TestOutlook(60, 60, 1, (s, t) -> s == t % 59 ? 100 : s == t + 1 && t < 59 ? 1 : 0);

    assertThat(outlook.leastLevel(outlook.plan())).isEqualTo(SYMBOLS);
  }

  @Test
  void moderatesPowersWhereOneSlotMustServeAll() {
    double[] snrs = {10, 6, 3, 1};
    TestOutlook outlook = new TestOutlook(1, 4, 4, (slot, terminal) -> snrs[terminal]);

    assertThat(outlook.leastLevel(outlook.plan())).isCloseTo(SYMBOLS, withinPercentage(0.1));
  }

  @Test
  void evensOutEachClusterAtItsOwnLevel() {
    TestOutlook outlook = new TestOutlook(80, 25, 2, (s, t) -> s < 40 == t < 20 ? 10 : 0);
    double clusterBits = 40 * SYMBOLS * Sic.capacity(20);

    double[] bits = outlook.bits(outlook.plan());

    assertThat(least(bits, 0, 20)).isCloseTo(clusterBits / 20, withinPercentage(2));
    assertThat(least(bits, 20, 25)).isCloseTo(clusterBits / 5, withinPercentage(2));
  }

  @Test
  void givesABarelyVisibleTerminalAllItCanTakeAndSharesOutTheRest() {
    TestOutlook outlook = new TestOutlook(60, 21, 3, (s, t) -> t > 0 ? 10 : s == 7 ? 0.01 : 0);

    double[] bits = outlook.bits(outlook.plan());

    assertThat(bits[0]).isEqualTo(Math.floor(SYMBOLS * Sic.capacity(0.01)));
    assertThat(least(bits, 1, 21)).isGreaterThan(0.98 * 60 * SYMBOLS * Sic.capacity(30) / 20);
  }

  @Test
  void doesNotSilenceTheOthersToSpareAVeryWeakTerminalTheirResidual() {
    TestOutlook outlook = new TestOutlook(60, 21, 3, (slot, terminal) -> terminal > 0 ? 10 : 1e-3);
    outlook.rates = new RateModel(SYMBOLS, 0.01, 0.001, null, null);

    double[] bits = outlook.bits(outlook.plan());

    assertThat(bits[0]).isGreaterThan(0.89 * 60 * SYMBOLS * Sic.capacity(1e-3));
    assertThat(least(bits, 1, 21)).isGreaterThan(0.7 * 60 * SYMBOLS * Sic.capacity(20) / 20);
  }

  @Test
  void meetsSmallDemandsAndSharesWhatIsLeft() {
    TestOutlook outlook = new TestOutlook(100, 20, 4, (slot, terminal) -> 10);
    double allBits = 100 * SYMBOLS * Sic.capacity(40);
    double demandBits = allBits / 200;
    Arrays.fill(outlook.wantedBits, 0, 10, demandBits);

    double[] bits = outlook.bits(outlook.plan());

    assertThat(Arrays.stream(bits, 0, 10)).allMatch(b -> b >= demandBits && b < 1.01 * demandBits);
    assertThat(least(bits, 10, 20)).isCloseTo(0.095 * allBits, withinPercentage(2));
  }

  @Test
  void givesTwiceTheBitsForTwiceTheWeight() {
    TestOutlook outlook = new TestOutlook(100, 20, 4, (slot, terminal) -> 3 + terminal % 7);
    Arrays.fill(outlook.weights, 0, 5, 2);

    double[] bits = outlook.bits(outlook.plan());

    assertThat(least(bits, 0, 5) / least(bits, 5, 20)).isCloseTo(2, withinPercentage(2));
  }

  @Test
  void makesUpALagInALedgerOfMonths() {
    TestOutlook outlook = new TestOutlook(40, 10, 2, (slot, terminal) -> terminal == 0 ? 3 : 10);
    Arrays.fill(outlook.creditBits, 1e14);
    outlook.creditBits[0] -= 1e9;

    assertThat(outlook.bits(outlook.plan())[0]).isEqualTo(40 * SYMBOLS * Sic.capacity(3));
  }

  @Test
  void turnsPowerDownToTheThresholdOfTheModeButKeepsTheMargin() {
    double thresholdDb = Decibels.fromRatio(TestOutlook.TABLE.threshold(1));
    TestOutlook outlook = new TestOutlook(1, 1, 1, (s, t) -> Decibels.toRatio(thresholdDb + 4.5));
    outlook.rates = new RateModel(SYMBOLS, 0, 1, TestOutlook.TABLE, new Margins(0.02, 1));
    outlook.uncertaintiesDb[0] = 1;

    assertThat(outlook.plan()).containsExactly(List.of(new Pick(0, 2)));
  }

  @Test
  void keepsWhatAnEarlierPlanAchievedWithHardlyAnySteps() {
    TestOutlook outlook = TestOutlook.paperPass(4);
    outlook.planned = outlook.plan();
    outlook.steps = OptionalLong.of(1_000);

    assertThat(outlook.leastLevel(outlook.plan()))
        .isGreaterThan(0.999 * outlook.leastLevel(outlook.planned));
  }

  @Test
  void handsTheBurstsOfThoseWhoLeftToTheOthers() {
    TestOutlook outlook = new TestOutlook(60, 20, 3, (slot, terminal) -> terminal < 15 ? 10 : 0);
    outlook.planned = new TestOutlook(60, 20, 3, (slot, terminal) -> 10).plan();

    assertThat(outlook.leastLevel(outlook.plan()))
        .isCloseTo(60 * SYMBOLS * Sic.capacity(30) / 15, withinPercentage(2));
  }

  @Test
  void findsTheShortestViewInAForecastTooLargeToCopy() {
    TestOutlook outlook = new TestOutlook(2500, 2500, 2, (s, t) -> t > 0 ? 10 : s == 1235 ? 1 : 0);

    assertThat(outlook.leastLevel(outlook.plan())).isEqualTo(SYMBOLS);
  }

  @Test
  void repeatsItselfForOneSeedOnly() {
    TestOutlook outlook = TestOutlook.paperPass(4);
    outlook.steps = OptionalLong.of(20_000);
    List<List<Pick>> first = outlook.plan();

    assertThat(outlook.plan()).isEqualTo(first);
    outlook.seed++;
    assertThat(outlook.plan()).isNotEqualTo(first);
  }

  @Test
  void leavesEverySlotEmptyWhenNobodyIsInView() {
    assertThat(new TestOutlook(2, 3, 2, (slot, terminal) -> 0).plan())
        .containsExactly(List.of(), List.of());
  }

  @Test
  void givesUpAnEndlessSearchWhenInterrupted() {
    int[] reads = {0};
    TestOutlook outlook =
        new TestOutlook(
            2500,
            2500,
            2,
            (slot, terminal) -> {
              // A forecast of this size is read all through the search, well after its sampling.
              if (++reads[0] == 5_000_000) {
                Thread.currentThread().interrupt();
              }
              return 10;
            });
    outlook.steps = OptionalLong.of(Long.MAX_VALUE);

    assertThatThrownBy(outlook::plan).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(reads[0]).isLessThan(5_020_000);
  }

  private static double least(double[] bits, int from, int to) {
    return IntStream.range(from, to).mapToDouble(t -> bits[t]).min().orElseThrow();
  }

  @Test
  void sendsWhatIsWantedWhereTheChannelIsBest() {
    TestOutlook outlook =
        new TestOutlook(50, 2, 2, (slot, terminal) -> slot == 20 + terminal ? 30 : 3);
    Arrays.fill(outlook.wantedBits, 10_000);
    List<List<Pick>> schedule = outlook.plan();
    assertThat(Arrays.stream(outlook.bits(schedule))).allMatch(bits -> bits >= 10_000);
    assertThat(IntStream.range(0, 50).filter(slot -> !schedule.get(slot).isEmpty()))
        .containsExactly(20, 21);
  }
}
