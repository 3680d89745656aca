package evenpass.simulator.bound;

import evenpass.controller.visibility.Pass;
import java.util.Arrays;
import java.util.List;

/**
 * A least rate that no schedule can beat.
 *
 * <p>For any weights that sum to 1, the least rate is at most the weighted mean rate. That is at
 * most the sum of what each slot could give it, which {@link Relaxation} bounds. So the result
 * holds whatever the weights are, and {@link WeightSearch} only makes it tighter.
 */
public final class UpperBound {
  /** The most SNRs that are kept, in 16 MiB. A larger table has its slots merged. */
  private static final int MAX_KEPT_SNRS = 1 << 22;

  /** The weights need far less detail than the proof. */
  private static final int SEARCH_SPANS = 150;

  private static final int MAX_PROOF_STEPS = 60;

  /** What a start from the slot before is worth, in Frank-Wolfe's ever shorter steps. */
  private static final int STEPS_SAVED = 6;

  /** A slot's bound is good enough once it is within this share of the relaxed optimum. */
  private static final double PROOF_TOLERANCE = 5e-4;

  /** Covers the rounding errors of the sums many times over. */
  private static final double ROUNDING_ALLOWANCE = 1 + 1e-9;

  private UpperBound() {}

  /**
   * Returns a bound on the least mean rate among the terminals that are ever in view, or 0 if none
   * is. It holds for Shannon rates at any powers and in any decoding order, with at most {@code
   * nSic} bursts a slot, and for any number of repetitions of these.
   *
   * @param gains the factor on each terminal's forecast SNR
   */
  public static double leastRateBpsHz(List<Pass> passes, double[] gains, int nSic) {
    int terminals = gains.length;
    if (nSic < 1) {
      throw new IllegalArgumentException("nSic must be 1 or more, but is " + nSic);
    }
    List<MergedSlots> spans =
        MergedSlots.read(passes, gains, Math.max(1, MAX_KEPT_SNRS / Math.max(1, terminals)));
    double[] loneNats = loneNats(spans, terminals);
    double weakestNats = Arrays.stream(loneNats).filter(nats -> nats > 0).min().orElse(0);
    if (weakestNats == 0) {
      return 0;
    }
    WeightRanking found =
        WeightSearch.search(MergedSlots.merge(spans, SEARCH_SPANS), loneNats, nSic);
    // Two choices that the search may miss: all the weight on the weakest terminal, which it only
    // creeps towards, and equal weights, which beat its noise when terminals far outnumber spans.
    WeightRanking equal = new WeightRanking(Arrays.stream(loneNats).map(Math::signum).toArray());
    double nats =
        Math.min(
            weakestNats,
            Math.min(weightedNats(spans, found, nSic), weightedNats(spans, equal, nSic)));
    return nats
        * ROUNDING_ALLOWANCE
        / StrictMath.log(2)
        / passes.stream().mapToInt(Pass::slots).sum();
  }

  /** Returns at least what each terminal would carry with every slot to itself. */
  private static double[] loneNats(List<MergedSlots> spans, int terminals) {
    double[] nats = new double[terminals];
    for (MergedSlots span : spans) {
      for (int terminal = 0; terminal < terminals; terminal++) {
        nats[terminal] += span.slots() * Relaxation.capacityNats(span.snrs()[terminal]);
      }
    }
    return nats;
  }

  private static double weightedNats(List<MergedSlots> spans, WeightRanking ranking, int nSic) {
    Relaxation relaxation = new Relaxation(ranking, nSic);
    // Neighbouring slots are alike, so each starts from where the one before ended.
    float[] shares = new float[spans.get(0).snrs().length];
    double nats = 0;
    for (MergedSlots span : spans) {
      double ceiling = Double.POSITIVE_INFINITY;
      for (int step = 0; step < MAX_PROOF_STEPS; step++) {
        double stepSize = 2.0 / (STEPS_SAVED + step);
        Relaxation.Estimate estimate = relaxation.step(span.snrs(), shares, stepSize);
        ceiling = Math.min(ceiling, estimate.ceilingNats());
        if (ceiling <= estimate.valueNats() * (1 + PROOF_TOLERANCE)) {
          break;
        }
      }
      nats += span.slots() * ceiling;
    }
    return nats;
  }
}
