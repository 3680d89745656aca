package evenpass.simulator.bound;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import evenpass.controller.visibility.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpperBoundTest {
  private static final double[] POWERS = {1, 0.4, 0.05};

  private interface RandomChannel {
    double snr(int slot, int terminal);
  }

  private record ArrayTable(int slots, RandomChannel channel) implements Pass {
    @Override
    public double snr(int slot, int terminal) {
      return channel.snr(slot, terminal);
    }
  }

  @Property(tries = 150, seed = "1")
  void isNeverBelowTheBestScheduleFoundByBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    int terminals = 1 + random.nextInt(3);
    int nSic = 1 + random.nextInt(3);
    double[][] snrs = new double[1 + random.nextInt(nSic == 3 ? 2 : 3)][terminals];
    double spreadDb = random.nextDouble(1, 45);
    for (double[] slot : snrs) {
      Arrays.setAll(
          slot,
          t ->
              random.nextInt(5) == 0
                  ? 0
                  : Decibels.toRatio(15 + random.nextDouble(-1, 1) * spreadDb));
    }

    assertThat(bound(snrs.length, terminals, nSic, (s, t) -> snrs[s][t]))
        .isFinite()
        .isGreaterThanOrEqualTo(bruteForce(snrs, nSic));
  }

  @ParameterizedTest
  @CsvSource({"2, 203.4", "4, 242.4", "20, 332.0"})
  void matchesTheReferenceOnThePapersPass(int nSic, double referenceKbps) {
    double kbps = bound(100, 256, nSic, UpperBoundTest::paperSnr) * 10_000;

    assertThat(kbps).isBetween(0.99 * referenceKbps, 1.002 * referenceKbps);
  }

  @Test
  void isAnEqualShareOfTheSumRateOnAFlatChannel() {
    double share = Sic.capacity(4 * 10) / 20;

    assertThat(bound(50, 20, 4, (slot, terminal) -> 10)).isBetween(share, 1.001 * share);
  }

  @Test
  void isWhatTurnsGiveWhenTerminalsDifferAndOnlyOneMaySend() {
    // One carries 1 bit/s/Hz and the other 1/1000, so the slots are shared 1 to 1000.
    double weak = Math.pow(2, 1e-3) - 1;

    assertThat(bound(10, 2, 1, (slot, terminal) -> terminal == 0 ? 1 : weak))
        .isBetween(1 / 1001.0, 1.002e-3);
  }

  @Test
  void isAllThatABarelyVisibleTerminalCanCarry() {
    double lone = Sic.capacity(3) / 1000;

    assertThat(bound(1000, 30, 4, (s, t) -> t > 0 ? 10 : s == 500 ? 3 : 0))
        .isBetween(lone, 1.0001 * lone);
  }

  @Test
  void isSetByTheMoreCrowdedOfTwoClusters() {
    double share = Sic.capacity(2 * 10) / 2 / 20;

    assertThat(bound(80, 25, 2, (s, t) -> s < 40 == t < 20 ? 10 : 0))
        .isBetween(share, 1.005 * share);
  }

  @Test
  void leavesOutTerminalsThatAreNeverInView() {
    assertThat(bound(5, 2, 1, (slot, terminal) -> terminal == 0 ? 3 : 0)).isBetween(2.0, 2.0001);
    assertThat(bound(5, 2, 1, (slot, terminal) -> 0)).isZero();
  }

  @Test
  @Tag("slow")
  void staysValidWhenSlotsAreMergedToSaveMemory() {
    // Only one slot in three is any good, and only a few of the many terminals are in view.
    double share = Sic.capacity(2 * 10) / 3 / 8;

    assertThat(bound(300, 50_000, 2, (s, t) -> t < 8 && s % 3 == 1 ? 10 : 0))
        .isBetween(share, 3.01 * share);
  }

  private static double bound(int slots, int terminals, int nSic, RandomChannel channel) {
    double[] gains = DoubleStream.generate(() -> 1).limit(terminals).toArray();
    return UpperBound.leastRateBpsHz(List.of(new ArrayTable(slots, channel)), gains, nSic);
  }

  /** The paper's pass over a flat Earth, which is within 0.01 dB of the round one. */
  private static double paperSnr(int slot, int terminal) {
    double nadir = (slot + 0.5) / 50 - 1;
    int row = terminal / 16;
    double northKm = 11.1195 * (row / 7.5 - 1 - nadir);
    double eastKm = 14.7561 * (terminal % 16 / 7.5 - 1 - nadir);
    double offAxis = Math.atan(Math.hypot(northKm, eastKm) / 550);
    double lossDb = 3 * Math.pow(Math.toDegrees(offAxis) / 1.75, 1.5);
    return Decibels.toRatio(12.799 - lossDb) * Math.pow(Math.cos(offAxis), 2);
  }

  /** Returns the best least rate over all choices of terminals, orders and {@link #POWERS}. */
  private static double bruteForce(double[][] snrs, int nSic) {
    int terminals = snrs[0].length;
    List<double[]> totals = List.of(new double[terminals]);
    for (double[] slot : snrs) {
      List<double[]> choices = new ArrayList<>();
      addChoices(slot, nSic, new double[terminals], 0, choices);
      totals = totals.stream().flatMap(t -> choices.stream().map(c -> sum(t, c))).toList();
    }
    int[] inView =
        IntStream.range(0, terminals)
            .filter(t -> Arrays.stream(snrs).anyMatch(s -> s[t] > 0))
            .toArray();
    return totals.stream()
        .mapToDouble(total -> Arrays.stream(inView).mapToDouble(t -> total[t]).min().orElse(0))
        .map(least -> least / snrs.length)
        .max()
        .orElseThrow();
  }

  /** Adds these rates, and all that come of decoding more bursts ahead of them. */
  private static void addChoices(
      double[] snrs, int room, double[] rates, double interference, List<double[]> choices) {
    choices.add(rates);
    for (int terminal = 0; terminal < snrs.length && room > 0; terminal++) {
      if (rates[terminal] == 0 && snrs[terminal] > 0) {
        for (double power : POWERS) {
          double[] more = rates.clone();
          more[terminal] = Sic.capacity(power * snrs[terminal] / (1 + interference));
          addChoices(snrs, room - 1, more, interference + power * snrs[terminal], choices);
        }
      }
    }
  }

  private static double[] sum(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(t -> one[t] + other[t]).toArray();
  }
}
