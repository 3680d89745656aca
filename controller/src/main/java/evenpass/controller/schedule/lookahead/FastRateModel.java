package evenpass.controller.schedule.lookahead;

import evenpass.controller.scenario.Margins;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.RateTable;
import evenpass.controller.schedule.Outlook;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The twin of {@link RateModel#payloads} for a search: linear in the bursts, and allocating
 * nothing.
 */
final class FastRateModel {
  /** Keeps rounding error from promising a mode that the real modem would then refuse. */
  private static final double CAUTION = 1 - 1e-10;

  private final RateModel rates;
  private final @Nullable RateTable table;
  private final @Nullable Margins margins;
  private final double bitsPerNat;
  private final double leastSnr;
  private final double[] uncertaintiesDb;
  private final double[] maxBackoffsDb;

  /** For each position, the noise plus what cancellation has left of the bursts before it. */
  private final double[] floors;

  private final double[] floorVariances;
  private final SlotBursts lone = new SlotBursts(1);

  FastRateModel(RateModel rates, Outlook outlook) {
    this.rates = rates;
    table = rates.table();
    leastSnr = rates.leastSnr();
    margins = rates.margins();
    bitsPerNat = rates.symbols() / FastMath.LN_2;
    uncertaintiesDb = new double[outlook.terminals()];
    maxBackoffsDb = new double[outlook.terminals()];
    Arrays.setAll(uncertaintiesDb, outlook::uncertaintyDb);
    Arrays.setAll(maxBackoffsDb, outlook::maxBackoffDb);
    floors = new double[Math.min(outlook.nSic(), outlook.terminals())];
    floorVariances = new double[floors.length];
  }

  double powerStepDb() {
    return rates.powerStepDb();
  }

  /** Returns the nearest backoff that a terminal's radio has. */
  double roundBackoffDb(int terminal, double backoffDb) {
    return backoffDb <= 0 ? 0 : rates.roundBackoffDb(backoffDb, maxBackoffsDb[terminal]);
  }

  /**
   * Returns the least backoff from this one on that a terminal's radio has, or else its largest.
   */
  double roundUpBackoffDb(int terminal, double backoffDb) {
    return roundBackoffDb(terminal, Math.ceil(backoffDb / powerStepDb()) * powerStepDb());
  }

  double leastSnr() {
    return leastSnr;
  }

  boolean leavesResidual() {
    return rates.residual() > 0;
  }

  /** Returns what a burst carries with a slot to itself. */
  double loneBits(int terminal, double snr) {
    lone.clear();
    lone.add(terminal, snr, 0);
    computePayloads(lone);
    return lone.bits(0);
  }

  /** Works out the payload of each burst. */
  void computePayloads(SlotBursts bursts) {
    double floor = 1;
    for (int position = 0; position < bursts.size(); position++) {
      floors[position] = floor;
      floor += rates.residual() * bursts.snr(position);
    }
    if (margins != null) {
      loadWithMargins(bursts, margins);
      return;
    }
    double later = 0;
    for (int position = bursts.size() - 1; position >= 0; position--) {
      bursts.setBits(position, bits(bursts.snr(position) / (floors[position] + later)));
      later += bursts.snr(position);
    }
  }

  private void loadWithMargins(SlotBursts bursts, Margins margins) {
    int last = bursts.size() - 1;
    double floorVariance = 0;
    for (int position = 0; position <= last; position++) {
      floorVariances[position] = floorVariance;
      floorVariance += square(rates.residual()) * variance(bursts, position);
    }
    double later = 0;
    double laterVariance = 0;
    for (int position = last; position >= 0; position--) {
      double noise = floors[position] + later;
      double sinr = bursts.snr(position) / noise;
      double variance =
          square(uncertaintiesDb[bursts.terminal(position)])
              + (floorVariances[position] + laterVariance) / square(noise);
      double marginDb = margins.deviations(last - position) * Math.sqrt(variance);
      double bits = bits(sinr * FastMath.toRatio(-marginDb));
      // The real modem takes this chance at any power. Counting on it below full power would
      // have the planner trim a sound burst's margin away.
      boolean worthATry =
          table != null
              && bits == 0
              && position == last
              && bursts.backoffDb(position) == 0
              && bits(sinr) > 0;
      bursts.setBits(position, worthATry ? (double) rates.leastPayload().bits() : bits);
      later += bursts.snr(position);
      laterVariance += variance(bursts, position);
    }
  }

  private double bits(double sinr) {
    return Math.floor(
        table == null
            ? bitsPerNat * FastMath.log(1 + sinr)
            : rates.symbols() * table.rateBpsHz(table.modeFor(sinr * CAUTION)));
  }

  private double variance(SlotBursts bursts, int position) {
    return square(bursts.snr(position) * uncertaintiesDb[bursts.terminal(position)]);
  }

  private static double square(double value) {
    return value * value;
  }
}
