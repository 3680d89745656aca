package evenpass.simulator.bound;

import java.util.Arrays;

/**
 * Bounds the weighted sum rate of a slot.
 *
 * <p>The best decoding order puts the heaviest terminal last. With the terminals by falling weight,
 * the sum is then Σ (w[k] − w[k+1]) · ln(1 + Σ{j ≤ k} snr[j] · x[j]), where x is each terminal's
 * share of its full power. Allowing any shares from 0 to 1 that sum to at most N_SIC only adds
 * choices. The sum is concave in them, so it lies below its tangent plane at any point, and the
 * plane is highest where the N_SIC steepest shares are 1. This is the Frank-Wolfe gap.
 */
final class Relaxation {
  /** Smaller shares are set to 0 to save work. The tangent at any point gives a valid bound. */
  private static final float LEAST_SHARE = 1e-3f;

  /** Up to this SINR a rational function is within 0.02% of the logarithm, and much faster. */
  private static final double SMALL_SINR = 0.2;

  /** The weighted sum rate at some shares, and what no shares can exceed. */
  record Estimate(double valueNats, double ceilingNats) {}

  private final WeightRanking ranking;

  /** By rank, one over the noise plus the power of this terminal and all heavier ones. */
  private final double[] inverseLoads;

  private final double[] carriedNats;
  private final int[] steepest;
  private final double[] slopes;

  /** Prepares for a ranking, which may change between steps. */
  Relaxation(WeightRanking ranking, int nSic) {
    this.ranking = ranking;
    inverseLoads = new double[ranking.size()];
    carriedNats = new double[ranking.size()];
    steepest = new int[Math.min(nSic, ranking.size())];
    slopes = new double[steepest.length];
  }

  /** Returns ln(1 + SINR) or very slightly more. */
  static double capacityNats(double sinr) {
    return sinr < SMALL_SINR ? sinr * (6 + sinr) / (6 + 4 * sinr) : StrictMath.log1p(sinr);
  }

  /** Estimates a slot at these shares, then moves them this far towards better ones. */
  Estimate step(float[] snrs, float[] shares, double stepSize) {
    double valueNats = valueNats(snrs, shares);
    double riseNats = findSteepest(snrs, shares);
    float kept = (float) (1 - stepSize);
    for (int terminal = 0; terminal < shares.length; terminal++) {
      shares[terminal] = shares[terminal] < LEAST_SHARE ? 0 : shares[terminal] * kept;
    }
    for (int i = 0; i < steepest.length && slopes[i] > 0; i++) {
      shares[steepest[i]] += (float) stepSize;
    }
    return new Estimate(valueNats, valueNats + riseNats);
  }

  /** Returns what the terminal at a rank carried at the shares that were last valued. */
  double carriedNats(int rank) {
    return carriedNats[rank];
  }

  /** Returns the weighted sum rate at these shares. */
  double valueNats(float[] snrs, float[] shares) {
    double valueNats = 0;
    double load = 1;
    double inverseLoad = 1;
    for (int rank = 0; rank < ranking.size(); rank++) {
      int terminal = ranking.terminal(rank);
      double power = (double) snrs[terminal] * shares[terminal];
      carriedNats[rank] = 0;
      if (power > 0) {
        carriedNats[rank] = capacityNats(power * inverseLoad);
        valueNats += ranking.weight(rank) * carriedNats[rank];
        load += power;
        inverseLoad = 1 / load;
      }
      inverseLoads[rank] = inverseLoad;
    }
    return valueNats;
  }

  /** Finds the steepest shares, and returns how far the tangent plane rises on the way to them. */
  private double findSteepest(float[] snrs, float[] shares) {
    Arrays.fill(slopes, 0);
    double lighterWeight = 0;
    double slopePerSnr = 0;
    double riseNats = 0;
    for (int rank = ranking.size() - 1; rank >= 0; rank--) {
      int terminal = ranking.terminal(rank);
      slopePerSnr += (ranking.weight(rank) - lighterWeight) * inverseLoads[rank];
      lighterWeight = ranking.weight(rank);
      double slope = slopePerSnr * snrs[terminal];
      riseNats -= slope * shares[terminal];
      if (slope > slopes[slopes.length - 1]) {
        admit(terminal, slope);
      }
    }
    for (double slope : slopes) {
      riseNats += slope;
    }
    return riseNats;
  }

  private void admit(int terminal, double slope) {
    int place = slopes.length - 1;
    for (; place > 0 && slopes[place - 1] < slope; place--) {
      slopes[place] = slopes[place - 1];
      steepest[place] = steepest[place - 1];
    }
    slopes[place] = slope;
    steepest[place] = terminal;
  }
}
