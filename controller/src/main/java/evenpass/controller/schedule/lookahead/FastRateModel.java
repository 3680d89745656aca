package evenpass.controller.schedule.lookahead;

import evenpass.controller.scenario.Margins;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link RateModel} fast enough for a search. It takes the model's modes and margins, but
 * sums the interference in linear time, reuses its arrays and uses {@link FastMath}'s logarithm.
 */
final class FastRateModel {
  /** Keeps rounding error from promising a mode that the model would then refuse. */
  private static final double CAUTION = 1 - 1e-10;

  private final RateModel model;

  private final @Nullable Margins margins;
  private final boolean hasModes;
  private final double bitsPerNat;

  private final double[] uncertaintiesDb;
  private final double[] maxBackoffsDb;

  /** For each position, the noise plus what cancellation has left of the bursts before it. */
  private final double[] floors;

  private final double[] floorVariances;
  private final SlotBursts lone = new SlotBursts(1);

  FastRateModel(RateModel model, Outlook outlook) {
    this.model = model;
    margins = model.margins();
    hasModes = model.table() != null;

    bitsPerNat = model.symbols() / FastMath.LN_2;
    uncertaintiesDb =
        IntStream.range(0, outlook.terminals()).mapToDouble(outlook::uncertaintyDb).toArray();
    maxBackoffsDb =
        IntStream.range(0, outlook.terminals()).mapToDouble(outlook::maxBackoffDb).toArray();
    floors = new double[Math.min(outlook.nSic(), outlook.terminals())];
    Arrays.fill(floors, 1);
    floorVariances = new double[floors.length];
  }

  RateModel model() {
    return model;
  }

  /** Returns the nearest backoff that a terminal's radio has. */
  double roundBackoffDb(int terminal, double backoffDb) {
    return backoffDb <= 0 ? 0 : model.roundBackoffDb(backoffDb, maxBackoffsDb[terminal]);
  }

  /** Rounds a backoff up to one that a terminal's radio has, but not beyond its largest. */
  double roundUpBackoffDb(int terminal, double backoffDb) {
    return roundBackoffDb(
        terminal, Math.ceil(backoffDb / model.powerStepDb()) * model.powerStepDb());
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
    // With no residual, the floors stay as they are.
    for (int position = 0; model.residual() > 0 && position < bursts.size(); position++) {
      floors[position] = floor;
      floor += model.residual() * bursts.snr(position);
    }

    if (margins != null) {
      computeWithMargins(bursts, margins);
      return;
    }
    double later = 0;
    for (int position = bursts.size() - 1; position >= 0; position--) {
      bursts.setBits(position, bits(bursts.snr(position) / (floors[position] + later)));
      later += bursts.snr(position);
    }
  }

  private void computeWithMargins(SlotBursts bursts, Margins margins) {
    int last = bursts.size() - 1;
    double floorVariance = 0;
    for (int position = 0; position <= last; position++) {
      floorVariances[position] = floorVariance;
      floorVariance += model.residual() * model.residual() * variance(bursts, position);
    }
    double later = 0;
    double laterVariance = 0;
    for (int position = last; position >= 0; position--) {
      double noise = floors[position] + later;
      double sinr = bursts.snr(position) / noise;
      double marginDb =
          margins.marginDb(
              last - position,
              uncertaintiesDb[bursts.terminal(position)],
              noise,
              floorVariances[position] + laterVariance);
      double bits = bits(sinr * FastMath.toRatio(-marginDb));
      // The model tries a last burst without its margin at any power. Counting on that below full
      // power would have the planner trim a sound burst's margin away.
      boolean worthATry =
          hasModes
              && bits == 0
              && position == last
              && bursts.backoffDb(position) == 0
              && bits(sinr) > 0;
      bursts.setBits(position, worthATry ? (double) model.leastPayload().bits() : bits);
      later += bursts.snr(position);
      laterVariance += variance(bursts, position);
    }
  }

  private double bits(double sinr) {
    return hasModes
        ? (double) model.bitsAt(sinr * CAUTION)
        : Math.floor(bitsPerNat * FastMath.log(1 + sinr));
  }

  private double variance(SlotBursts bursts, int position) {
    return Margins.variance(bursts.snr(position), uncertaintiesDb[bursts.terminal(position)]);
  }
}
