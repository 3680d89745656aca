package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each terminal's level at the start of a window, and the least and most bits for it to get. */
final class BitTargets {
  private static final LookaheadSettings.Targets SETTINGS = LookaheadSettings.DEFAULT.targets();

  /** Without this, rounding could owe the worst-served one bit more than it can have. */
  private static final double SLACK_BITS = 1e-3;

  private final SearchInput input;
  private final Outlook outlook;
  private final @Nullable FutureShares shares;
  private final Levels levels;
  private final int[] contenders;
  private final double baselineLevel;
  private final double windowLevel;
  private final double[] startLevels;
  private final double[] keptBits;

  /**
   * Sets the targets so that no terminal ends below the baseline's worst-served. Where the future
   * shares are distant, each terminal instead keeps a part of what the baseline gives it.
   */
  BitTargets(SearchInput input, List<List<Pick>> baseline, @Nullable FutureShares shares) {
    this.input = input;
    this.shares = shares;
    outlook = input.outlook();
    levels = Levels.of(outlook);
    contenders = input.contenders();
    double[] bits = bits(baseline);
    boolean keepsPart = shares != null && shares.areDistant();
    baselineLevel = keepsPart ? Double.NEGATIVE_INFINITY : leastLevel(bits);
    keptBits = keepsPart ? keptPartsOf(baseline, bits) : new double[bits.length];
    double weights = Arrays.stream(contenders).mapToDouble(outlook::weight).sum();
    windowLevel = Math.max(1, Arrays.stream(bits).sum()) / weights;
    startLevels = new double[outlook.terminals()];
    narrowLevelGaps();
  }

  /** Returns a terminal's level before the window, with wide gaps in the ledger narrowed. */
  double startLevel(int terminal) {
    return startLevels[terminal];
  }

  /** Tells whether a terminal has had no burst yet. It is not made to wait for a later pass. */
  boolean isUnserved(int terminal) {
    return outlook.creditBits(terminal) <= (shares == null ? 0 : shares.expectedBits()[terminal]);
  }

  /** Returns the median credit, in windows like this one. */
  double ledgerWindows() {
    double[] sorted = Arrays.stream(contenders).mapToDouble(this::startLevel).sorted().toArray();
    return sorted[sorted.length / 2] / windowLevel;
  }

  /** Returns the most bits that count for a terminal. */
  double wantedBits(int terminal) {
    double bits = Math.min(outlook.wantedBits(terminal), limitBits(terminal));
    return Math.max(Math.ceil(bits), owedBits(terminal));
  }

  /** Returns the bits that a terminal gets whatever it can expect from other passes. */
  double keptBits(int terminal) {
    return keptBits[terminal];
  }

  /** Returns the bits that match the baseline, and at least one for a terminal never served. */
  double owedBits(int terminal) {
    double lagBits = baselineLevel * outlook.weight(terminal) - outlook.creditBits(terminal);
    double bits = Math.max(Math.ceil(lagBits - SLACK_BITS), keptBits[terminal]);
    double leastBits = isUnserved(terminal) ? 1 : 0;
    return Math.min(Math.ceil(outlook.wantedBits(terminal)), Math.max(bits, leastBits));
  }

  /** Tells whether a schedule meets these targets, by the exact rate model. */
  boolean areMetBy(List<List<Pick>> schedule) {
    double[] bits = bits(schedule);
    return leastLevel(bits) >= baselineLevel
        && Arrays.stream(contenders)
            .allMatch(t -> bits[t] >= SETTINGS.enoughOfKept() * keptBits[t]);
  }

  /** Holds a terminal that can't reach the usual share a little short of all it could carry. */
  private double limitBits(int terminal) {
    double shareBits = windowLevel * outlook.weight(terminal);
    if (input.rates().model().residual() == 0 || isWithinReach(terminal, shareBits)) {
      return Double.POSITIVE_INFINITY;
    }
    double mostBits = 0;
    double slotsInView = 0;
    for (int slot = 0; slot < outlook.slots(); slot++) {
      if (input.snrs().canPick(slot, terminal)) {
        mostBits += loneBits(slot, terminal);
        slotsInView++;
      }
    }
    double concededBits = SETTINGS.concessionRate() * shareBits * slotsInView / outlook.slots();
    return mostBits - Math.min(concededBits, SETTINGS.maxConcession() * mostBits);
  }

  private boolean isWithinReach(int terminal, double bits) {
    double mostBits = 0;
    for (int slot : input.snrs().slots(terminal)) {
      mostBits += loneBits(slot, terminal);
      if (mostBits >= bits) {
        return true;
      }
    }
    return false;
  }

  private double loneBits(int slot, int terminal) {
    return input.rates().loneBits(terminal, input.snrs().snr(slot, terminal));
  }

  /** Only whole bursts are kept, or a large fleet would spend most of a pass on them. */
  private double[] keptPartsOf(List<List<Pick>> baseline, double[] bits) {
    int[] bursts = new int[bits.length];
    baseline.forEach(picks -> picks.forEach(pick -> bursts[pick.terminal()]++));
    double[] parts = new double[bits.length];
    for (int terminal : contenders) {
      int kept = bursts[terminal] / SETTINGS.burstsForOneKept();
      if (kept > 0) {
        double partBits = bits[terminal] * kept / bursts[terminal];
        parts[terminal] = Math.floor(Math.min(outlook.wantedBits(terminal), partBits));
      }
    }
    return parts;
  }

  private double[] bits(List<List<Pick>> schedule) {
    double[] bits = new double[outlook.terminals()];
    for (int slot = 0; slot < schedule.size(); slot++) {
      List<Pick> picks = schedule.get(slot);
      long[] payloads = outlook.payloadBits(slot, picks);
      for (int i = 0; i < payloads.length; i++) {
        bits[picks.get(i).terminal()] += (double) payloads[i];
      }
    }
    return bits;
  }

  /** Returns the least level among the terminals that want more. */
  private double leastLevel(double[] bits) {
    return Arrays.stream(contenders)
        .filter(t -> bits[t] < outlook.wantedBits(t))
        .mapToDouble(t -> levels.after(t, bits[t]))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private void narrowLevelGaps() {
    List<Integer> poorestFirst =
        Arrays.stream(contenders)
            .boxed()
            .sorted(Comparator.comparing(t -> levels.after(t, 0)))
            .toList();
    double below = Math.min(0, levels.after(poorestFirst.get(0), 0));
    double level = 0;
    for (int terminal : poorestFirst) {
      level += Math.min(levels.after(terminal, 0) - below, SETTINGS.maxGapWindows() * windowLevel);
      below = levels.after(terminal, 0);
      startLevels[terminal] = level;
    }
  }
}
