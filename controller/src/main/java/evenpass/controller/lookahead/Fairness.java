package evenpass.controller.lookahead;

/**
 * Keeps each terminal's bits under a plan, and judges a change to them.
 *
 * <p>Bits that a terminal is owed come first. After that a terminal costs its level to the power of
 * minus the sharpness. As the sharpness grows, the least sum of costs becomes the lexicographic
 * max-min: the least level first, then the next least.
 */
final class Fairness {
  /** The span of the costs' logarithms. It leaves room for sums within the range of a double. */
  private static final double LOG_COST_SPAN = 1250;

  private final int[] contenders;
  private final double[] startLevels;
  private final double[] weights;
  private final double[] wantedBits;
  private final double[] owedBits;
  private final double[] bits;
  private final double[] costs;
  private double sharpness;
  private double logCostOfUnitLevel;

  // The change under judgement. A terminal may be listed more than once.
  private final double[] changeBits;
  private final int[] listed;
  private int listedCount;

  // The same change with each terminal once, and without those that it leaves as they are.
  private final int[] changed;
  private final double[] newBits;
  private int changedCount;

  /** Starts with no bits for anyone, for changes of up to this many payloads. */
  Fairness(Claims claims, int maxPayloads) {
    int terminals = claims.terminals();
    contenders = claims.contenders();
    startLevels = new double[terminals];
    weights = new double[terminals];
    wantedBits = new double[terminals];
    owedBits = new double[terminals];
    for (int terminal : contenders) {
      startLevels[terminal] = claims.startLevel(terminal);
      weights[terminal] = claims.weight(terminal);
      wantedBits[terminal] = claims.wantedBits(terminal);
      owedBits[terminal] = claims.owedBits(terminal);
    }
    bits = new double[terminals];
    costs = new double[terminals];
    changeBits = new double[terminals];
    listed = new int[maxPayloads];
    changed = new int[maxPayloads];
    newBits = new double[maxPayloads];
  }

  /** Sets the sharpness, or the highest that the spread of the levels allows. */
  void sharpen(double wanted) {
    double least = Double.MAX_VALUE;
    double most = Double.MIN_NORMAL;
    for (int terminal : contenders) {
      double level = level(terminal, bits[terminal]);
      if (level > 0) {
        least = Math.min(least, level);
        most = Math.max(most, level);
      }
    }
    double logLeast = FastMath.log(least);
    double logMost = FastMath.log(most);
    sharpness = Math.min(wanted, LOG_COST_SPAN / Math.abs(logMost - logLeast));
    logCostOfUnitLevel = sharpness * (logLeast + logMost) / 2;
    for (int terminal : contenders) {
      costs[terminal] = cost(terminal, bits[terminal]);
    }
  }

  /** Returns a measure of how much a terminal needs more bits, for comparison with another's. */
  double need(int terminal) {
    if (bits[terminal] < owedBits[terminal]) {
      return Double.POSITIVE_INFINITY;
    }
    return isSated(terminal) ? 0 : costs[terminal];
  }

  boolean isSated(int terminal) {
    return bits[terminal] >= wantedBits[terminal];
  }

  /** Adds the replacement of one slot's bursts to the change. */
  void replace(Bursts before, Bursts after) {
    int shared = Math.min(before.size(), after.size());
    for (int position = 0; position < shared; position++) {
      if (before.terminal(position) != after.terminal(position)) {
        list(before.terminal(position), -before.bits(position));
        list(after.terminal(position), after.bits(position));
      } else if (before.bits(position) != after.bits(position)) {
        list(after.terminal(position), after.bits(position) - before.bits(position));
      }
    }
    for (int position = shared; position < before.size(); position++) {
      list(before.terminal(position), -before.bits(position));
    }
    for (int position = shared; position < after.size(); position++) {
      list(after.terminal(position), after.bits(position));
    }
  }

  /** Ends the change, so that it can be judged and kept. */
  void close() {
    changedCount = 0;
    for (int i = 0; i < listedCount; i++) {
      int terminal = listed[i];
      if (changeBits[terminal] != 0) {
        changed[changedCount] = terminal;
        newBits[changedCount++] = bits[terminal] + changeBits[terminal];
        changeBits[terminal] = 0;
      }
    }
    listedCount = 0;
  }

  /** Tells whether the change costs the losers at most this many times what the others gain. */
  boolean approves(double tolerance) {
    double newDebtBits = 0;
    for (int i = 0; i < changedCount; i++) {
      newDebtBits += debtBits(changed[i], newBits[i]) - debtBits(changed[i], bits[changed[i]]);
    }
    if (newDebtBits != 0) {
      return newDebtBits < 0;
    }
    double net = 0;
    double gross = 0;
    for (int i = 0; i < changedCount; i++) {
      double rise = cost(changed[i], newBits[i]) - costs[changed[i]];
      net += rise;
      gross += Math.abs(rise);
    }
    return gross + net <= tolerance * (gross - net);
  }

  /** Tells whether the change takes no useful bit from anyone. */
  boolean isHarmless() {
    for (int i = 0; i < changedCount; i++) {
      if (newBits[i] < Math.min(bits[changed[i]], wantedBits[changed[i]])) {
        return false;
      }
    }
    return true;
  }

  void keep() {
    for (int i = 0; i < changedCount; i++) {
      bits[changed[i]] = newBits[i];
      costs[changed[i]] = cost(changed[i], newBits[i]);
    }
  }

  private void list(int terminal, double moreBits) {
    listed[listedCount++] = terminal;
    changeBits[terminal] += moreBits;
  }

  private double debtBits(int terminal, double totalBits) {
    return totalBits < owedBits[terminal] ? owedBits[terminal] - totalBits : 0;
  }

  /** A terminal at level 0 costs nothing here, because it is counted as a debt. */
  private double cost(int terminal, double totalBits) {
    double level = level(terminal, totalBits);
    return level == 0
        ? 0
        : weights[terminal] * FastMath.exp(logCostOfUnitLevel - sharpness * FastMath.log(level));
  }

  private double level(int terminal, double totalBits) {
    double usefulBits = totalBits < wantedBits[terminal] ? totalBits : wantedBits[terminal];
    return startLevels[terminal] + usefulBits / weights[terminal];
  }
}
