package evenpass.simulator.bound;

import java.util.Arrays;
import java.util.List;

/**
 * Finds weights that make the bound low. Round after round, each span leans towards the heavy
 * terminals, and a terminal grows lighter by what it carries. That settles where those who still
 * have weight all carry the same.
 */
final class WeightSearch {
  private static final int MIN_ROUNDS = 60;
  private static final int MAX_ROUNDS = 1000;

  /** Between those limits, the rounds are as many as can visit this many SNRs in all. */
  private static final double SNR_VISITS = 6e6;

  private static final double SHARE_STEP = 0.25;

  // The share of its weight that a terminal loses by carrying the mean, in the first and last
  // round.
  private static final double FIRST_WEIGHT_STEP = 0.3;
  private static final double LAST_WEIGHT_STEP = 0.002;

  /** The weights circle around the best ones, so their mean over the late rounds beats them all. */
  private static final double LATE_SHARE = 0.3;

  /** A prime. Visiting the spans this far apart keeps the weights from following the satellite. */
  private static final int SCATTER = 7919;

  private final List<MergedSlots> spans;
  private final WeightRanking ranking;
  private final Relaxation relaxation;
  private final float[][] shares;

  private WeightSearch(List<MergedSlots> spans, double[] firstWeights, int nSic) {
    this.spans = spans;
    ranking = new WeightRanking(firstWeights);
    relaxation = new Relaxation(ranking, nSic);
    shares = new float[spans.size()][firstWeights.length];
  }

  /**
   * Returns weights for the terminals that are ever in view.
   *
   * @param loneNats what each terminal would carry with every slot to itself
   */
  static WeightRanking search(List<MergedSlots> spans, double[] loneNats, int nSic) {
    // These are the best weights if the terminals take turns on a steady channel.
    double[] firstWeights = Arrays.stream(loneNats).map(nats -> nats > 0 ? 1 / nats : 0).toArray();
    return new WeightRanking(new WeightSearch(spans, firstWeights, nSic).run());
  }

  private double[] run() {
    double affordable = SNR_VISITS / spans.size() / ranking.size();
    int rounds = (int) Math.max(MIN_ROUNDS, Math.min(affordable, MAX_ROUNDS));
    double[] sums = new double[shares[0].length];
    double meanNats = 0;
    for (int round = 0; round < rounds; round++) {
      double progress = (double) round / rounds;
      double step =
          FIRST_WEIGHT_STEP * StrictMath.pow(LAST_WEIGHT_STEP / FIRST_WEIGHT_STEP, progress);
      meanNats = sweep(meanNats > 0 ? step / meanNats : 0);
      if (progress >= 1 - LATE_SHARE) {
        for (int rank = 0; rank < ranking.size(); rank++) {
          sums[ranking.terminal(rank)] += ranking.weight(rank);
        }
      }
    }
    return sums;
  }

  /** Visits every span, and returns the weighted mean of what the terminals carry. */
  private double sweep(double stepPerNat) {
    double meanNats = 0;
    for (int visit = 0; visit < spans.size(); visit++) {
      int index = visit * SCATTER % spans.size();
      MergedSlots span = spans.get(index);
      relaxation.step(span.snrs(), shares[index], SHARE_STEP);
      // The weights fall at once, since otherwise a heavy terminal would win every span of the
      // round.
      meanNats += span.slots() * relaxation.valueNats(span.snrs(), shares[index]);
      for (int rank = ranking.size() - 1; rank >= 0; rank--) {
        if (relaxation.carriedNats(rank) > 0) {
          ranking.lighten(rank, 1 + stepPerNat * span.slots() * relaxation.carriedNats(rank));
        }
      }
    }
    ranking.normalize();
    return meanNats;
  }
}
