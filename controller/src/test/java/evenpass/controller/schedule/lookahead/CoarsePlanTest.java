package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CoarsePlanTest {
  private static final double INFINITE = Double.POSITIVE_INFINITY;
  private static final int GROUPS = 40;
  private static final int SLOTS = 30;

  /** At an SNR of 3 a burst carries 2 bit/s/Hz. */
  private static final double BURST_BITS = 2 * TestOutlook.SYMBOLS;

  private static final double ALL_BITS = GROUPS * SLOTS * BURST_BITS;

  private final TestOutlook outlook = new TestOutlook(1, 3, 1, (slot, terminal) -> 0);
  private final double[] affordableBursts = {INFINITE, INFINITE, INFINITE};

  @Test
  void evensOutTheLevelsFromTheLedgerOn() {
    outlook.weights[0] = 2;
    outlook.creditBits[1] = 0.2 * ALL_BITS;
    assertThat(shares()).containsExactly(new double[] {0.6, 0.1, 0.3}, within(0.01));
  }

  @Test
  void promisesNoMoreThanATerminalWantsOrHasEnergyFor() {
    outlook.wantedBits[0] = 0.1 * ALL_BITS;
    affordableBursts[1] = 0.2 * GROUPS * SLOTS;
    assertThat(shares()).containsExactly(new double[] {0.1, 0.2, 0.7}, within(0.01));
  }

  @Test
  void servesLevelsThatAreFarApart() {
    outlook.creditBits[0] = 1e9 * ALL_BITS;
    outlook.wantedBits[1] = 0;
    outlook.wantedBits[2] = 0.25 * ALL_BITS;
    assertThat(shares()).containsExactly(new double[] {0.75, 0, 0.25}, within(0.01));
  }

  private double[] shares() {
    List<SlotGroup> groups = Stream.generate(() -> new SlotGroup(SLOTS, 3)).limit(GROUPS).toList();
    groups.forEach(group -> IntStream.range(0, 3).forEach(terminal -> group.add(terminal, 3)));
    RefillDemands demands =
        new RefillDemands(
            Levels.of(outlook), t -> 0, outlook::wantedBits, t -> affordableBursts[t]);
    CoarsePlan plan = new CoarsePlan(outlook.rates, outlook, demands, groups, 3);
    double[] shares = new double[3];
    IntStream.range(0, GROUPS).forEach(group -> plan.addTo(shares, group, 1 / ALL_BITS));
    return shares;
  }
}
