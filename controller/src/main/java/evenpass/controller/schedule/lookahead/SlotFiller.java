package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;

/**
 * Fills one slot greedily for the largest sum of price times bits, at full power and with the
 * highest price decoded last.
 */
final class SlotFiller {
  private static final int ROUNDS = LookaheadSettings.DEFAULT.refilling().fillRounds();

  private final FastRateModel rates;
  private final double[] prices;

  private final int burstsPerRound;
  private final SlotBursts trial;

  /** The prices are by terminal, and are read anew for each slot. */
  SlotFiller(FastRateModel rates, double[] prices, int burstsPerSlot) {
    this.rates = rates;
    this.prices = prices;
    burstsPerRound = (burstsPerSlot + ROUNDS - 1) / ROUNDS;
    trial = new SlotBursts(burstsPerSlot);
  }

  /**
   * Replaces a slot's bursts by the best of some candidates.
   *
   * @param candidates indices into the group, the most promising first
   * @param loneBits by index into the group, what a burst carries with the slot to itself
   */
  void fill(SlotBursts bursts, SlotGroup group, int[] candidates, float[] loneBits) {
    bursts.clear();
    // A gain only falls as the slot fills, so one that was too low need not be worked out again.
    double[] gains = new double[candidates.length];
    Arrays.setAll(gains, i -> prices[group.terminal(candidates[i])] * loneBits[candidates[i]]);
    for (int round = 0; round < ROUNDS && !bursts.isFull(); round++) {
      Shortlist best = new Shortlist(burstsPerRound);
      for (int i = 0; i < candidates.length; i++) {
        int terminal = group.terminal(candidates[i]);
        if (best.admits(-gains[i]) && bursts.positionOf(terminal) < 0) {
          gains[i] = gain(bursts, terminal, group.snr(candidates[i]));
          if (gains[i] > 0) {
            best.offer(candidates[i], -gains[i]);
          }
        }
      }
      for (int candidate : best.terminals()) {
        if (!bursts.isFull()) {
          insert(bursts, group.terminal(candidate), group.snr(candidate));
        }
      }
    }
  }

  /** The differences are summed, since a low price would be lost in the rounding of a total. */
  private double gain(SlotBursts bursts, int terminal, double snr) {
    trial.copy(bursts);
    int position = insert(trial, terminal, snr);
    double gain = 0;
    for (int i = 0; i < bursts.size(); i++) {
      gain += prices[bursts.terminal(i)] * (trial.bits(i < position ? i : i + 1) - bursts.bits(i));
    }
    return gain + prices[terminal] * trial.bits(position);
  }

  private int insert(SlotBursts bursts, int terminal, double snr) {
    int position = 0;
    while (position < bursts.size() && prices[bursts.terminal(position)] < prices[terminal]) {
      position++;
    }
    bursts.insert(position, terminal, snr, 0);
    rates.computePayloads(bursts);
    return position;
  }
}
