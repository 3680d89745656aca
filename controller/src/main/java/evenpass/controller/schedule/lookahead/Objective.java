package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/**
 * Keeps each terminal's bits under a plan, and judges changes to them.
 *
 * <p>Bits that a terminal is owed come first. After that a terminal costs its level to the power of
 * minus the sharpness. As the sharpness grows, the least sum of costs becomes the lexicographic
 * max-min: the least level first, then the next least.
 */
final class Objective {
  /**
   * Together with {@link Prices#LOG_RANGE}, this leaves room for sums within the range of a double.
   */
  private static final double LOG_COST_RANGE = 1000;

  private final int[] contenders;
  private final double[] startLevels;
  private final double[] weights;
  private final double[] wantedBits;
  private final double[] owedBits;
  private final double[] bits;
  private final double[] costs;
  private final Prices prices;
  private double sharpness;
  private double logCostOffset;

  /** Starts with no bits for anyone. */
  Objective(SearchInput input, BitTargets targets) {
    int terminals = input.outlook().terminals();
    contenders = input.contenders();
    startLevels = new double[terminals];
    weights = new double[terminals];
    wantedBits = new double[terminals];
    owedBits = new double[terminals];
    for (int terminal : contenders) {
      startLevels[terminal] = targets.startLevel(terminal);
      weights[terminal] = input.outlook().weight(terminal);
      wantedBits[terminal] = targets.wantedBits(terminal);
      owedBits[terminal] = targets.owedBits(terminal);
    }
    bits = new double[terminals];
    prices = new Prices(terminals);
    costs = new double[terminals];
  }

  /**
   * Sets the sharpness, as far as the spread of the levels allows, and updates the prices.
   *
   * @param priceSharpness what prices add to the sharpness for a lag that lasts; 0 clears them
   */
  void sharpen(double wantedSharpness, double priceSharpness) {
    int[] served = Arrays.stream(contenders).filter(terminal -> level(terminal) > 0).toArray();
    double[] logLevels = new double[served.length];
    Arrays.setAll(logLevels, i -> FastMath.log(level(served[i])));
    if (priceSharpness > 0) {
      prices.update(served, logLevels, priceSharpness);
    } else {
      prices.clear();
    }
    double logLeast = Arrays.stream(logLevels).min().orElse(0);
    double logMost = Arrays.stream(logLevels).max().orElse(0);
    sharpness = Math.min(wantedSharpness, LOG_COST_RANGE / (logMost - logLeast));
    logCostOffset = (sharpness * (logLeast + logMost) + Prices.LOG_RANGE) / 2;
    for (int terminal : contenders) {
      costs[terminal] = cost(terminal, bits[terminal]);
    }
  }

  /** Returns a measure of how much a terminal needs more bits, for comparison with another's. */
  double need(int terminal) {
    if (bits[terminal] < owedBits[terminal]) {
      return Double.POSITIVE_INFINITY;
    }
    return isSatisfied(terminal) ? 0 : costs[terminal];
  }

  /**
   * Tells whether a change costs the losers at most this many times what the others gain. A ratio
   * has no scale, so one tolerance suits groups of terminals at very different levels.
   */
  boolean approves(BitDeltas deltas, double tolerance) {
    double moreDebtBits = 0;
    for (int i = 0; i < deltas.size(); i++) {
      int terminal = deltas.terminal(i);
      moreDebtBits +=
          debtBits(terminal, bits[terminal] + deltas.bits(i)) - debtBits(terminal, bits[terminal]);
    }
    if (moreDebtBits != 0) {
      return moreDebtBits < 0;
    }
    double net = 0;
    double gross = 0;
    for (int i = 0; i < deltas.size(); i++) {
      int terminal = deltas.terminal(i);
      double rise = cost(terminal, bits[terminal] + deltas.bits(i)) - costs[terminal];
      net += rise;
      gross += Math.abs(rise);
    }
    // Twice the losses against twice the gains, summed without a branch that can't be predicted.
    return gross + net <= tolerance * (gross - net);
  }

  /** Tells whether a search could gain anything. */
  boolean leavesAnyoneWanting() {
    return Arrays.stream(contenders).anyMatch(terminal -> !isSatisfied(terminal));
  }

  boolean isSatisfied(int terminal) {
    return bits[terminal] >= wantedBits[terminal];
  }

  /** Tells whether a change takes no useful bit from anyone. */
  boolean isHarmless(BitDeltas deltas) {
    for (int i = 0; i < deltas.size(); i++) {
      int terminal = deltas.terminal(i);
      if (deltas.bits(i) < 0 && bits[terminal] + deltas.bits(i) < wantedBits[terminal]) {
        return false;
      }
    }
    return true;
  }

  void apply(BitDeltas deltas) {
    for (int i = 0; i < deltas.size(); i++) {
      int terminal = deltas.terminal(i);
      bits[terminal] += deltas.bits(i);
      costs[terminal] = cost(terminal, bits[terminal]);
    }
  }

  /** Rates the plan in a way that depends on neither the sharpness nor the prices. */
  SearchScore score(long excessWaitSlots) {
    double debtBits = 0;
    double[] levels = new double[contenders.length];
    int wanting = 0;
    for (int terminal : contenders) {
      debtBits += debtBits(terminal, bits[terminal]);
      if (level(terminal) > 0 && !isSatisfied(terminal)) {
        levels[wanting++] = level(terminal);
      }
    }
    return SearchScore.of(excessWaitSlots, debtBits, Arrays.copyOf(levels, wanting));
  }

  private double debtBits(int terminal, double totalBits) {
    return totalBits < owedBits[terminal] ? owedBits[terminal] - totalBits : 0;
  }

  /** A terminal at level 0 costs nothing here, because it is counted as a debt. */
  private double cost(int terminal, double totalBits) {
    double level = level(terminal, totalBits);
    if (level == 0) {
      return 0;
    }
    return weights[terminal]
        * FastMath.exp(logCostOffset + prices.logPrice(terminal) - sharpness * FastMath.log(level));
  }

  private double level(int terminal) {
    return level(terminal, bits[terminal]);
  }

  private double level(int terminal, double totalBits) {
    double usefulBits = totalBits < wantedBits[terminal] ? totalBits : wantedBits[terminal];
    return startLevels[terminal] + usefulBits / weights[terminal];
  }
}
