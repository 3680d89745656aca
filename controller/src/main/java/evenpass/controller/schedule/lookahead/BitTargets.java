package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * What each terminal brings to a window and what it must get from it. A terminal's level is its
 * credit plus its new bits, divided by its weight.
 */
final class BitTargets {
  /**
   * The most windows' worth of credit that a gap in the ledger counts for. Credit softens the
   * search, which lets a terminal wait for a better slot in a later window. This limits the wait.
   */
  private static final double MAX_GAP_WINDOWS = 100;

  /** What a weak terminal yields for each time that the usual share is larger than its own. */
  private static final double CONCESSION_RATE = 0.01;

  private static final double MAX_CONCESSION = 0.1;

  /** Without this, rounding could owe the worst-served one bit more than it can have. */
  private static final double SLACK_BITS = 1e-3;

  /**
   * Of this many bursts that the ledger alone would give it, a terminal with distant prospects
   * keeps one.
   */
  private static final int BURSTS_FOR_ONE_KEPT = 5;

  /**
   * A schedule passes with this much of the kept bits, since a search may end just short of them.
   */
  private static final double ENOUGH_OF_KEPT = 0.75;

  private final Outlook outlook;
  private final WindowSnrs snrs;
  private final FastRateModel rates;
  private final int[] contenders;
  private final double baselineLevel;
  private final double windowLevel;
  private final double[] startLevels;
  private final double[] keptBits;

  private BitTargets(
      Outlook outlook,
      WindowSnrs snrs,
      FastRateModel rates,
      List<List<Pick>> baseline,
      boolean keepsShares) {
    this.outlook = outlook;
    this.snrs = snrs;
    this.rates = rates;
    contenders = snrs.contenders();
    double[] bits = bits(baseline);
    baselineLevel = keepsShares ? Double.NEGATIVE_INFINITY : leastLevel(bits);
    keptBits = keepsShares ? sharesOf(baseline, bits) : new double[bits.length];
    double weights = Arrays.stream(contenders).mapToDouble(outlook::weight).sum();
    windowLevel = Math.max(1, Arrays.stream(bits).sum()) / weights;
    startLevels = new double[outlook.terminals()];
    narrowLevelGaps();
  }

  /** Returns the entitlements under which no terminal ends below the baseline's worst-served. */
  static BitTargets toTheLeastLevelOf(
      List<List<Pick>> baseline, Outlook outlook, WindowSnrs snrs, FastRateModel rates) {
    return new BitTargets(outlook, snrs, rates, baseline, false);
  }

  /**
   * Returns the entitlements under which each terminal keeps a part of what the baseline gives it.
   */
  static BitTargets toAShareOf(
      List<List<Pick>> baseline, Outlook outlook, WindowSnrs snrs, FastRateModel rates) {
    return new BitTargets(outlook, snrs, rates, baseline, true);
  }

  int terminals() {
    return outlook.terminals();
  }

  int[] contenders() {
    return contenders;
  }

  double weight(int terminal) {
    return outlook.weight(terminal);
  }

  /** Returns a terminal's level before the window, with wide gaps in the ledger narrowed. */
  double startLevel(int terminal) {
    return startLevels[terminal];
  }

  /** Tells whether a terminal has had no burst yet. It is not made to wait for a later pass. */
  boolean isUnserved(int terminal) {
    return outlook.creditBits(terminal) <= expectedBits(terminal);
  }

  private double expectedBits(int terminal) {
    return outlook instanceof ProspectiveOutlook ahead ? ahead.expectedBits(terminal) : 0;
  }

  /** Returns the median credit, in windows like this one. */
  double ledgerWindows() {
    double[] levels = Arrays.stream(contenders).mapToDouble(this::startLevel).sorted().toArray();
    return levels[levels.length / 2] / windowLevel;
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
    double bits =
        Math.ceil(baselineLevel * weight(terminal) - outlook.creditBits(terminal) - SLACK_BITS);
    return Math.min(
        Math.ceil(outlook.wantedBits(terminal)),
        Math.max(Math.max(bits, keptBits[terminal]), isUnserved(terminal) ? 1 : 0));
  }

  /** Tells whether a schedule meets these entitlements, by the real modem. */
  boolean areMetBy(List<List<Pick>> schedule) {
    double[] bits = bits(schedule);
    return leastLevel(bits) >= baselineLevel
        && Arrays.stream(contenders).allMatch(t -> bits[t] >= ENOUGH_OF_KEPT * keptBits[t]);
  }

  /**
   * Holds a terminal that can't reach the usual share a little short of all that it could carry.
   * Where cancellation leaves a residual, its last few percent would take everyone else's silence.
   */
  private double limitBits(int terminal) {
    double shareBits = windowLevel * weight(terminal);
    if (!rates.leavesResidual() || isWithinReach(terminal, shareBits)) {
      return Double.POSITIVE_INFINITY;
    }
    double mostBits = 0;
    double slotsInView = 0;
    for (int slot = 0; slot < outlook.slots(); slot++) {
      if (snrs.canPick(slot, terminal)) {
        mostBits += rates.loneBits(terminal, snrs.snr(slot, terminal));
        slotsInView++;
      }
    }
    double concededBits = CONCESSION_RATE * shareBits * slotsInView / outlook.slots();
    return mostBits - Math.min(concededBits, MAX_CONCESSION * mostBits);
  }

  private boolean isWithinReach(int terminal, double bits) {
    double mostBits = 0;
    for (int slot : snrs.slots(terminal)) {
      mostBits += rates.loneBits(terminal, snrs.snr(slot, terminal));
      if (mostBits >= bits) {
        return true;
      }
    }
    return false;
  }

  /** Only whole bursts are kept, or a large fleet would spend most of a pass on them. */
  private double[] sharesOf(List<List<Pick>> baseline, double[] bits) {
    int[] bursts = new int[bits.length];
    baseline.forEach(picks -> picks.forEach(pick -> bursts[pick.terminal()]++));
    double[] shares = new double[bits.length];
    for (int terminal : contenders) {
      int kept = bursts[terminal] / BURSTS_FOR_ONE_KEPT;
      if (kept > 0) {
        shares[terminal] =
            Math.floor(
                Math.min(outlook.wantedBits(terminal), bits[terminal] * kept / bursts[terminal]));
      }
    }
    return shares;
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
        .mapToDouble(t -> (outlook.creditBits(t) + bits[t]) / weight(t))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private void narrowLevelGaps() {
    List<Integer> poorestFirst =
        Arrays.stream(contenders).boxed().sorted(Comparator.comparing(this::creditLevel)).toList();
    double below = Math.min(0, creditLevel(poorestFirst.get(0)));
    double level = 0;
    for (int terminal : poorestFirst) {
      level += Math.min(creditLevel(terminal) - below, MAX_GAP_WINDOWS * windowLevel);
      below = creditLevel(terminal);
      startLevels[terminal] = level;
    }
  }

  private double creditLevel(int terminal) {
    return outlook.creditBits(terminal) / weight(terminal);
  }
}
