package evenpass.controller.plan;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.lookahead.CoarsePlan;
import evenpass.controller.visibility.VisibilitySample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A coarse plan, with the times of its steps, from which the windows that it serves take their
 * expectations.
 */
final class CoarseForecast {
  /** A window's chances are sampled once in this many slots. */
  private static final int SAMPLE_SLOTS = 10;

  /** The part of a sample's time that the ledger didn't hold when the coarse plan was made. */
  record Span(VisibilitySample sample, long fromMs, long untilMs) {
    double shareAfter(long ms) {
      return Math.max(0, Math.min(1, (double) (untilMs - ms) / (double) (untilMs - fromMs)));
    }
  }

  private final CoarsePlan plan;
  private final List<Span> spans;
  private final double[] plannedBits;
  private final int ownSatellite;
  private final int slotMs;

  /**
   * @param spans one for each step of the plan
   * @param outlook has the credits that the plan began with
   */
  CoarseForecast(CoarsePlan plan, List<Span> spans, Outlook outlook, int ownSatellite, int slotMs) {
    this.plan = plan;
    this.spans = spans;
    this.ownSatellite = ownSatellite;
    this.slotMs = slotMs;
    plannedBits =
        IntStream.range(0, outlook.terminals()).mapToDouble(outlook::creditBits).toArray();
    for (int step = 0; step < spans.size(); step++) {
      plan.addTo(plannedBits, step, 1);
    }
  }

  /**
   * Returns what the heavy terminals can expect outside a window, or null if that is nothing.
   *
   * @param peers by satellite, the time of the run up to which the ledger holds its bits
   */
  @Nullable Expectations outside(ForecastOutlook window, Map<Integer, Long> peers, BitSet heavy) {
    long firstMs = window.extent().firstSlot() * slotMs;
    long endMs = window.extent().endSlot() * slotMs;
    double[] bits = new double[window.terminals()];
    double[] chances = new double[window.terminals()];
    for (int step = 0; step < spans.size(); step++) {
      Span span = spans.get(step);
      int satellite = span.sample().satellite();
      plan.addTo(bits, step, span.shareAfter(peers.getOrDefault(satellite, endMs)));
      addChances(chances, span, span.shareAfter(satellite == ownSatellite ? endMs : firstMs));
    }
    Arrays.setAll(bits, t -> heavy.get(t) ? Math.floor(bits[t]) : 0);
    Arrays.setAll(
        chances, t -> heavy.get(t) && chances[t] > 0 ? chances[t] / chancesIn(window, t) : 0);
    return Arrays.stream(bits).anyMatch(expected -> expected > 0)
        ? new Expectations(bits, plannedBits, chances)
        : null;
  }

  private void addChances(double[] chances, Span span, double share) {
    double slots = share * (double) (span.untilMs() - span.fromMs()) / slotMs;
    for (int i = 0; slots > 0 && i < span.sample().size(); i++) {
      chances[span.sample().terminal(i)] += slots * chance(span.sample().snr(i));
    }
  }

  private static double chancesIn(ForecastOutlook window, int terminal) {
    double chances = 0;
    for (int slot = 0; slot < window.slots(); slot += SAMPLE_SLOTS) {
      int slots = Math.min(SAMPLE_SLOTS, window.slots() - slot);
      chances += slots * chance(window.forecastSnr(slot + slots / 2, terminal));
    }
    return chances;
  }

  /** A terminal is served in its best slots, so those count for far more than the others. */
  private static double chance(double snr) {
    return snr * snr;
  }
}
