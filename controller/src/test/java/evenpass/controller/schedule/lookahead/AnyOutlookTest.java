package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Margins;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.PaperRule;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** What holds for any channel, modem, ledger and earlier plan. */
class AnyOutlookTest {
  @Property(tries = 400, seed = "1")
  void neverLeavesTheWorstServedBelowThePapersRule(@ForAll long seed) {
    TestOutlook outlook = randomOutlook(seed);

    assertThat(outlook.leastLevel(outlook.plan()))
        .isGreaterThanOrEqualTo(outlook.leastLevel(new PaperRule().schedule(outlook)));
  }

  @Property(tries = 400, seed = "2")
  void picksOnlyBurstsThatCanBeSentAndCarrySomething(@ForAll long seed) {
    TestOutlook outlook = randomOutlook(seed);

    List<List<Pick>> schedule = outlook.plan();

    assertThat(schedule).hasSize(outlook.slots());
    for (int slot = 0; slot < outlook.slots(); slot++) {
      List<Pick> picks = schedule.get(slot);
      assertThat(picks).hasSizeLessThanOrEqualTo(outlook.nSic());
      assertThat(picks).extracting(Pick::terminal).doesNotHaveDuplicates();
      assertThat(outlook.payloadBits(slot, picks)).doesNotContain(0);
      for (Pick pick : picks) {
        assertThat(pick.backoffDb())
            .isEqualTo(outlook.rates.roundBackoffDb(pick.backoffDb(), outlook.maxBackoffDb));
      }
    }
  }

  @Property(tries = 1000, seed = "3")
  void plansWithThePayloadsOfTheRealModem(@ForAll long seed) {
    TestOutlook outlook = randomOutlook(seed);
    SlotBursts bursts = new SlotBursts(outlook.nSic());
    for (int terminal = 0; terminal < outlook.terminals() && !bursts.isFull(); terminal++) {
      double backoffDb = outlook.rates.roundBackoffDb(3.3, outlook.maxBackoffDb);
      boolean last = terminal == Math.min(outlook.nSic(), outlook.terminals()) - 1;
      bursts.add(terminal, outlook.snr(0, terminal), last ? 0 : backoffDb);
    }

    new FastRateModel(outlook.rates, outlook).computePayloads(bursts);

    assertThat(IntStream.range(0, bursts.size()).mapToLong(i -> (long) bursts.bits(i)).toArray())
        .isEqualTo(outlook.payloadBits(0, bursts.picks()));
  }

  private static TestOutlook randomOutlook(long seed) {
    Random random = new Random(seed);
    int terminals = 1 + random.nextInt(12);
    int nSic = 1 + random.nextInt(6);
    double[][] snrs = new double[1 + random.nextInt(12)][terminals];
    double spreadDb = random.nextDouble(90);
    double[] gainsDb = random.doubles(terminals).map(u -> 15 + spreadDb * (u - 0.5)).toArray();
    for (double[] slot : snrs) {
      Arrays.setAll(
          slot,
          t -> random.nextInt(4) == 0 ? 0 : Decibels.toRatio(gainsDb[t] - random.nextDouble(9)));
    }
    TestOutlook outlook = new TestOutlook(snrs.length, terminals, nSic, (s, t) -> snrs[s][t]);
    outlook.rates =
        new RateModel(
            TestOutlook.SYMBOLS,
            random.nextBoolean() ? 0 : random.nextDouble(0.1),
            random.nextBoolean() ? 0.001 : 1,
            random.nextBoolean() ? null : TestOutlook.TABLE,
            random.nextBoolean() ? null : new Margins(0.02, nSic));
    outlook.maxBackoffDb = random.nextInt(4) * 12.5;
    outlook.steps = OptionalLong.of(random.nextInt(5_000));
    double ledgerBits = random.nextBoolean() ? 0 : Math.pow(10, random.nextInt(15));
    for (int t = 0; t < terminals; t++) {
      outlook.creditBits[t] = ledgerBits == 0 ? 0 : ledgerBits + random.nextInt(3_000_000);
      outlook.weights[t] = random.nextInt(4) == 0 ? random.nextDouble(0.1, 10) : 1;
      outlook.uncertaintiesDb[t] = random.nextDouble(3);
      if (random.nextInt(4) == 0) {
        outlook.wantedBits[t] = random.nextInt(4) * 333_333.3;
      }
    }
    if (random.nextBoolean()) {
      outlook.planned =
          IntStream.range(0, random.nextInt(snrs.length + 1))
              .mapToObj(
                  slot -> random.ints(nSic, 0, terminals).mapToObj(t -> new Pick(t, 7.7)).toList())
              .toList();
    }
    return outlook;
  }
}
