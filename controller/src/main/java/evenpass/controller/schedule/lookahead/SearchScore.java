package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/**
 * How good a plan is, for choosing among those that a search passes through.
 *
 * @param excessWaitSlots by how much in all the terminals wait too long
 * @param debtBits the bits that terminals are owed and don't get
 * @param logLevel a mean of the levels' logarithms in which the least count most
 */
record SearchScore(long excessWaitSlots, double debtBits, double logLevel) {
  /** Rates the levels of the terminals that want more, and sorts them. */
  static SearchScore of(long excessWaitSlots, double debtBits, double[] levels) {
    Arrays.sort(levels);
    double sum = 0;
    double weights = 0;
    for (int rank = 1; rank <= levels.length; rank++) {
      // The least alone won't do, since it may belong to a terminal that no plan can help.
      double weight = 1.0 / rank / rank;
      sum += weight * FastMath.log(levels[rank - 1]);
      weights += weight;
    }
    return new SearchScore(
        excessWaitSlots, debtBits, levels.length == 0 ? Double.POSITIVE_INFINITY : sum / weights);
  }

  boolean isAtLeast(SearchScore other) {
    if (excessWaitSlots != other.excessWaitSlots) {
      return excessWaitSlots < other.excessWaitSlots;
    }
    return debtBits == other.debtBits ? logLevel >= other.logLevel : debtBits < other.debtBits;
  }
}
