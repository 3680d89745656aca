package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/**
 * A factor on each terminal's cost, which follows how far it has been behind the others. A sharp
 * cost stops a search from moving. Prices even out the levels while the sharpness is still low.
 */
final class Prices {
  private static final LookaheadSettings.Annealing SETTINGS = LookaheadSettings.DEFAULT.annealing();

  /** The logarithm of a price lies between minus this and 0. */
  static final double LOG_RANGE = 300;

  private final double[] logPrices;

  Prices(int terminals) {
    logPrices = new double[terminals];
  }

  double logPrice(int terminal) {
    return logPrices[terminal];
  }

  void clear() {
    Arrays.fill(logPrices, 0);
  }

  /**
   * Moves the prices a little towards the levels to the power of minus the sharpness.
   *
   * @param logLevels the logarithms of the levels of these terminals
   */
  void update(int[] terminals, double[] logLevels, double sharpness) {
    double[] sorted = logLevels.clone();
    Arrays.sort(sorted);
    double[] leads = new double[sorted.length];
    for (int rank = 1; rank < sorted.length; rank++) {
      leads[rank] =
          leads[rank - 1] + Math.min(sorted[rank] - sorted[rank - 1], SETTINGS.maxLogLevelGap());
    }
    for (int i = 0; i < terminals.length; i++) {
      double lead = leads[Arrays.binarySearch(sorted, logLevels[i])];
      double target = Math.max(-sharpness * lead, -LOG_RANGE);
      logPrices[terminals[i]] += SETTINGS.priceRate() * (target - logPrices[terminals[i]]);
    }
  }
}
