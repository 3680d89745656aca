package evenpass.controller.fleet;

import java.util.Map;

/**
 * Learns how far each terminal's SNR is from its forecast, and how much that varies.
 *
 * <p>An error is a part that the whole fleet shares, plus the terminal's own part, plus fading. The
 * own part has a Kalman filter whose variance is kept in units of the fading's, so the filters need
 * not know the fading, which is learned from what they fail to predict.
 *
 * <p>Measurements show only the sum of the two parts, so nothing in them stops one from rising
 * while the other falls. The shared part therefore always shrinks towards 0. It follows what
 * changes quickly for everyone, such as rain, and whatever lasts ends up in the own parts.
 */
final class ChannelEstimator {
  /** What is assumed until measurements say otherwise, and how many measurements that counts as. */
  private static final double PRIOR_SPREAD_DB = 3;

  private static final double PRIOR_FADING_DB = 1;
  private static final int PRIOR_WEIGHT = 4;

  private static final double LEAST_FADING_DB = 0.02;
  private static final int FADING_MEMORY = 300;

  /** The share of each innovation that is put down to the whole fleet. */
  private static final double SHARED_GAIN = 0.02;

  /** The share of the shared part that each measurement takes off it. */
  private static final double SHARED_LEAK = 1e-3;

  /** The step by which the typical own part moves towards that of each terminal that is heard. */
  private static final double TYPICAL_STEP_DB = 0.01;

  /** Variance that an own part gains between bursts. It gives a memory of about 30 of them. */
  private static final double DRIFT = 1e-3;

  /**
   * An innovation counts for this many deviations at most, since fading has rare, deep dips. Two in
   * a row beyond it on the same side are taken as a change.
   */
  private static final double OUTLIER = 3.5;

  /** So is a running mean of innovations beyond this, which is three of its own deviations. */
  private static final double TREND_LIMIT = 1.3;

  private static final double TREND_GAIN = 0.3;

  /** A saved error or deviation beyond this is no measurement of a working link, and is dropped. */
  private static final double PLAUSIBLE_DB = 30;

  /** A saved shared part beyond this is moved into the own parts. */
  private static final double MOST_SAVED_SHARED_DB = 3;

  /** The Kalman filter for one terminal's own part. */
  static final class Filter {
    private double ownDb;
    private double variance;
    private double trend;

    /** The sign of its last innovation if that was an outlier, or else 0. */
    private double outlierSign;

    boolean isHeard() {
      return variance > 0;
    }

    ChannelEstimate estimate(double pauseS, boolean ignoresCap) {
      return new ChannelEstimate(ownDb, variance, pauseS, ignoresCap);
    }
  }

  private double sharedDb;

  /** A running median of the own parts, which is the best guess for one that was never heard. */
  private double typicalDb;

  private double fadingDb2 = square(PRIOR_FADING_DB);
  private int fadingSamples = PRIOR_WEIGHT;
  private double spreadDb2 = square(PRIOR_SPREAD_DB);
  private int heard;

  void measure(Filter filter, double errorDb) {
    double innovationDb = errorDb - errorDb(filter);
    if (filter.isHeard()) {
      refine(filter, innovationDb);
      typicalDb += Math.copySign(TYPICAL_STEP_DB, filter.ownDb - typicalDb);
    } else {
      heard++;
      spreadDb2 += (square(innovationDb) - spreadDb2) / (heard + PRIOR_WEIGHT);
      filter.ownDb = errorDb - sharedDb;
      filter.variance = 1;
    }
  }

  double errorDb(Filter filter) {
    return sharedDb + (filter.isHeard() ? filter.ownDb : typicalDb);
  }

  /** Returns the standard deviation of the terminal's next burst around its estimate. */
  double uncertaintyDb(Filter filter) {
    return Math.sqrt(
        filter.isHeard() ? fadingDb2 * (1 + filter.variance) : Math.max(spreadDb2, fadingDb2));
  }

  FleetEstimate estimate(double caution) {
    return new FleetEstimate(sharedDb, fadingDb(), spreadDb(), caution);
  }

  /**
   * Takes up saved estimates. In a file whose two parts have drifted apart, their sum is still
   * right for a terminal that was heard lately, and is kept. Any other terminal is learned anew.
   */
  void restore(FleetEstimate fleet, Map<Filter, ChannelEstimate> estimates) {
    sharedDb = Math.abs(fleet.errorDb()) <= MOST_SAVED_SHARED_DB ? fleet.errorDb() : 0;
    fadingDb2 = square(Math.max(LEAST_FADING_DB, plausibleOr(fleet.fadingDb(), PRIOR_FADING_DB)));
    spreadDb2 = square(plausibleOr(fleet.spreadDb(), PRIOR_SPREAD_DB));
    estimates.forEach((filter, saved) -> restore(filter, saved, fleet));
    double[] known =
        estimates.keySet().stream()
            .filter(Filter::isHeard)
            .mapToDouble(filter -> filter.ownDb)
            .sorted()
            .toArray();
    typicalDb = known.length == 0 ? -sharedDb : known[(known.length - 1) / 2];
  }

  /** Takes up one terminal's estimate, which was saved beside this one of the fleet. */
  void restore(Filter filter, ChannelEstimate saved, FleetEstimate fleet) {
    if (saved.variance() > 0 && Math.abs(fleet.errorDb() + saved.errorDb()) <= PLAUSIBLE_DB) {
      filter.ownDb = saved.errorDb() + (fleet.errorDb() - sharedDb);
      filter.variance = saved.variance();
      heard++;
      fadingSamples = Math.min(fadingSamples + 1, FADING_MEMORY);
    }
  }

  double fadingDb() {
    return Math.sqrt(fadingDb2);
  }

  /** Returns how far terminals were from the forecast when they were first heard. */
  double spreadDb() {
    return Math.sqrt(spreadDb2);
  }

  private void refine(Filter filter, double innovationDb) {
    double deviations = innovationDb / uncertaintyDb(filter);
    double bounded = Math.max(-OUTLIER, Math.min(OUTLIER, deviations));
    double boundedDb = bounded * uncertaintyDb(filter);
    sharedDb += SHARED_GAIN * boundedDb - SHARED_LEAK * sharedDb;
    fadingSamples = Math.min(fadingSamples + 1, FADING_MEMORY);
    fadingDb2 *= 1 + (square(bounded) - 1) / fadingSamples;
    fadingDb2 = Math.max(fadingDb2, square(LEAST_FADING_DB));

    double sign = bounded == deviations ? 0 : Math.signum(deviations);
    boolean jumped = sign != 0 && sign == filter.outlierSign;
    filter.outlierSign = sign;
    filter.trend += TREND_GAIN * (bounded - filter.trend);
    double prior = filter.variance + DRIFT;
    if (jumped || Math.abs(filter.trend) > TREND_LIMIT) {
      prior = Math.max(prior, jumped ? square(deviations / 2) : 1);
      filter.trend = 0;
    }
    double gain = prior / (prior + 1);
    filter.ownDb += gain * (jumped ? innovationDb : boundedDb);
    filter.variance = gain;
  }

  private static double plausibleOr(double savedDb, double otherwiseDb) {
    return Math.abs(savedDb) <= PLAUSIBLE_DB ? savedDb : otherwiseDb;
  }

  private static double square(double value) {
    return value * value;
  }
}
