package evenpass.controller.fleet;

import java.util.Arrays;
import java.util.function.Consumer;

/** Rule 6 of the {@link Ledger}: limits how far one busy terminal is ahead of the next. */
final class LevelGaps {
  /** The widest gap between two levels is this many passes' share, and two bursts. */
  private static final double WIDEST_GAP_PASSES = 4;

  /** A pass's share is the largest of the recent ones, since some passes only graze the fleet. */
  private static final double SHARE_KEPT_EACH_PASS = 0.9;

  private double bitsInPass;
  private double largestBurstLevel;
  private double widestGap;

  void noteGrant(Account account, long bits) {
    bitsInPass += (double) bits;
    largestBurstLevel = Math.max(largestBurstLevel, (double) bits / account.weight());
  }

  /** Sets the widest gap by the pass that is over, and returns false if that says nothing of it. */
  boolean endPass(TerminalContext[] terminals, int[] busy) {
    boolean measured = bitsInPass > 0 && busy.length > 0;
    if (measured) {
      double weights = Arrays.stream(busy).mapToDouble(t -> terminals[t].account().weight()).sum();
      widestGap =
          Math.max(
              SHARE_KEPT_EACH_PASS * widestGap,
              WIDEST_GAP_PASSES * bitsInPass / weights + 2 * largestBurstLevel);
    }
    bitsInPass = 0;
    largestBurstLevel = 0;
    return measured;
  }

  /**
   * The median terminal keeps its level, and those above and below it close up. One that is not
   * busy is cut too if it would otherwise overtake a busy one, or it would come back with their old
   * lead.
   *
   * @param busy the busy terminals, in rising order
   * @param moved is told each terminal whose level has changed
   */
  void narrow(TerminalContext[] terminals, int[] busy, Consumer<TerminalContext> moved) {
    double[] before =
        Arrays.stream(busy).mapToDouble(t -> terminals[t].account().level()).sorted().toArray();
    double[] excess = new double[before.length];
    for (int i = 1; i < before.length; i++) {
      excess[i] = excess[i - 1] + Math.max(0, before[i] - before[i - 1] - widestGap);
    }
    double ofMedian = excess[(before.length - 1) / 2];
    for (int t = 0; t < terminals.length; t++) {
      double level = terminals[t].account().level();
      int found = Arrays.binarySearch(before, level);
      int above = found >= 0 ? found : Math.min(-found - 1, before.length - 1);
      double target = before[above] + (ofMedian - excess[above]);
      boolean isBusy = Arrays.binarySearch(busy, t) >= 0;
      if (isBusy ? excess[above] != ofMedian : excess[above] > ofMedian && level > target) {
        terminals[t].account().moveTo(target);
        moved.accept(terminals[t]);
      }
    }
  }
}
