package evenpass.simulator.result;

import java.util.List;
import java.util.Optional;

/**
 * What a result's least rate is compared with.
 *
 * @param paperMinRateBps the least rate that Algorithm 1, as published, gets on the same input
 * @param paperMinWantingBps its least for each unit of weight, among those who would take more
 * @param paperP5RateBps its rate at the 5th percentile
 * @param upperBoundBps a least rate that no schedule can beat
 * @param rivals what each kind of random access makes of the same messages, if the run has any
 */
public record Baselines(
    double paperMinRateBps,
    double paperMinWantingBps,
    double paperP5RateBps,
    double upperBoundBps,
    List<AlohaResult> rivals) {
  /** For a run that leaves them out, and for a flight, whose record keeps no forecast. */
  public static final Baselines NONE =
      new Baselines(Double.NaN, Double.NaN, Double.NaN, Double.NaN, List.of());

  public Baselines(Result paper, double upperBoundBps, List<AlohaResult> rivals) {
    this(
        paper.rates().leastBps(),
        paper.wantingRates().leastBps(),
        paper.ratePercentilesBps().percentile(5),
        upperBoundBps,
        rivals);
  }

  public Optional<AlohaResult> rival(AlohaVariant variant) {
    return rivals.stream().filter(rival -> rival.variant() == variant).findFirst();
  }

  public boolean exist() {
    return !Double.isNaN(upperBoundBps);
  }
}
