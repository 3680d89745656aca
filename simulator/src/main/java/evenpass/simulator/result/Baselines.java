package evenpass.simulator.result;

import org.jspecify.annotations.Nullable;

/**
 * What a result's least rate is compared with.
 *
 * @param paperMinRateBps the least rate that Algorithm 1, as published, gets on the same input
 * @param paperMinWantingBps its least for each unit of weight, among those who would take more
 * @param paperP5RateBps its rate at the 5th percentile
 * @param upperBoundBps a least rate that no schedule can beat
 * @param aloha what random access makes of the same messages, or null if the run has none
 */
public record Baselines(
    double paperMinRateBps,
    double paperMinWantingBps,
    double paperP5RateBps,
    double upperBoundBps,
    @Nullable AlohaResult aloha) {
  /** For a run that leaves them out, and for a flight, whose record keeps no forecast. */
  public static final Baselines NONE =
      new Baselines(Double.NaN, Double.NaN, Double.NaN, Double.NaN, null);

  public Baselines(Result paper, double upperBoundBps, @Nullable AlohaResult aloha) {
    this(
        paper.rates().leastBps(),
        paper.wantingRates().leastBps(),
        paper.ratePercentilesBps().percentile(5),
        upperBoundBps,
        aloha);
  }

  public boolean exist() {
    return !Double.isNaN(upperBoundBps);
  }
}
