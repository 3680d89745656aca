package evenpass.controller.fleet;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Figures that say how even a set of rates is. All are 0 for an empty set. */
public record RateStatistics(double leastBps, double meanBps, double mostBps, double jainIndex) {
  public static RateStatistics of(double[] ratesBps) {
    if (ratesBps.length == 0) {
      return new RateStatistics(0, 0, 0, 0);
    }
    DoubleSummaryStatistics rates = Arrays.stream(ratesBps).summaryStatistics();
    double squares = Arrays.stream(ratesBps).map(rate -> rate * rate).sum();
    double jain = squares == 0 ? 0 : Math.min(1, rates.getSum() * rates.getAverage() / squares);
    return new RateStatistics(rates.getMin(), rates.getAverage(), rates.getMax(), jain);
  }

  public RateStatistics withJainIndex(double index) {
    return new RateStatistics(leastBps, meanBps, mostBps, index);
  }
}
