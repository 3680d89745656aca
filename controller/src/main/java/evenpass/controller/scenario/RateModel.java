package evenpass.controller.scenario;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the powers in a slot into the payloads that they carry, and back.
 *
 * @param symbols bandwidth times the length of a burst: the bits that 1 bit/s/Hz carries
 * @param residual the share of a decoded burst's power that cancellation leaves behind
 * @param powerStepDb backoffs are multiples of this
 * @param table the modes, or null for Shannon's formula
 * @param margins null where the forecast is trusted
 */
public record RateModel(
    double symbols,
    double residual,
    double powerStepDb,
    @Nullable RateTable table,
    @Nullable Margins margins) {

  /** Each round lowers the interference, which may allow less power. The gains soon dwindle. */
  private static final int MAX_POWER_ROUNDS = 30;

  /** Keeps rounding error from leaving a burst just below its threshold. */
  private static final double SLACK = 1 + 1e-9;

  /**
   * What one burst needs.
   *
   * @param fullSnr what is expected at full power
   * @param neededSinr what it must have left after its margin; if infinite, it gets the most power
   *     allowed
   */
  public record Requirement(
      double fullSnr,
      double uncertaintyDb,
      double minBackoffDb,
      double maxBackoffDb,
      double neededSinr) {}

  /** What one burst carries. The mode is a row of the rate table, or 0 without one. */
  public record BurstSize(long bits, int mode) {}

  /** Returns the least SNR at which a burst carries anything, even alone in its slot. */
  public double leastSnr() {
    return table == null ? StrictMath.expm1(StrictMath.log(2) / symbols) : table.threshold(1);
  }

  /** Returns the bits that one burst carries at an SINR by Shannon's formula, not rounded. */
  public double shannonBits(double sinr) {
    return symbols * Sic.capacity(sinr);
  }

  /** Returns the nearest backoff that the radio has. */
  public double roundBackoffDb(double backoffDb, double maxBackoffDb) {
    double steps =
        Math.min(Math.rint(backoffDb / powerStepDb), Math.floor(maxBackoffDb / powerStepDb + 1e-9));
    return Math.rint(steps * powerStepDb * 1000) / 1000;
  }

  /** Returns the payloads of bursts that arrive at these SNRs, in decoding order, rounded down. */
  public BurstSize[] payloads(double[] snrs, double[] uncertaintiesDb) {
    double[] sinrs = Sic.sinrs(snrs, residual);
    double[] usable = lessMargins(sinrs, snrs, uncertaintiesDb);
    BurstSize[] payloads = new BurstSize[snrs.length];
    for (int i = 0; i < snrs.length; i++) {
      int mode = modeFor(usable[i]);
      // The last burst risks only itself, so it is tried in the slowest mode if only its margin is
      // in the way. Otherwise a weak terminal that was never heard could never be heard.
      boolean worthATry = mode == 0 && i == snrs.length - 1 && modeFor(sinrs[i]) > 0;
      payloads[i] = worthATry ? leastPayload() : new BurstSize(bitsAt(usable[i]), mode);
    }
    return payloads;
  }

  /** Returns the most that a burst carries at an SINR. */
  public long bitsAt(double sinr) {
    return table == null ? (long) shannonBits(sinr) : modeBits(table, table.modeFor(sinr));
  }

  /** Returns the least that a burst can carry, for a terminal that is only being probed. */
  public BurstSize leastPayload() {
    return table == null ? new BurstSize(1, 0) : new BurstSize(modeBits(table, 1), 1);
  }

  /**
   * Returns the backoffs that leave a slot's bursts, in decoding order, with the least powers that
   * meet their needs. They are in steps that the radios have.
   */
  public double[] backoffsDbFor(List<Requirement> needs) {
    double[] backoffsDb = needs.stream().mapToDouble(Requirement::minBackoffDb).toArray();
    double[] uncertaintiesDb = needs.stream().mapToDouble(Requirement::uncertaintyDb).toArray();
    double[] snrs = new double[needs.size()];
    boolean changed = needs.stream().anyMatch(need -> Double.isFinite(need.neededSinr()));
    for (int round = 0; round < MAX_POWER_ROUNDS && changed; round++) {
      Arrays.setAll(snrs, i -> needs.get(i).fullSnr() / Decibels.toRatio(backoffsDb[i]));
      double[] sinrs = lessMargins(Sic.sinrs(snrs, residual), snrs, uncertaintiesDb);
      changed = false;
      for (int i = 0; i < sinrs.length; i++) {
        Requirement need = needs.get(i);
        double spareDb = Decibels.fromRatio(sinrs[i] / (SLACK * need.neededSinr()));
        double wantedDb = backoffsDb[i] + Math.floor(spareDb / powerStepDb) * powerStepDb;
        double backoffDb =
            roundBackoffDb(Math.max(need.minBackoffDb(), wantedDb), need.maxBackoffDb());
        changed |= backoffDb != backoffsDb[i];
        backoffsDb[i] = backoffDb;
      }
    }
    return backoffsDb;
  }

  /** Returns the least SINR that carries a payload, which is infinite if no mode holds it. */
  public double sinrFor(double bits) {
    if (table == null) {
      return StrictMath.expm1(StrictMath.log(2) * bits / symbols);
    }
    int mode = slowestModeFor(table, bits);
    return modeBits(table, mode) < bits ? Double.POSITIVE_INFINITY : table.threshold(mode);
  }

  /** Returns as much of a payload as a burst can hold, in the slowest mode that holds it. */
  public BurstSize payloadOf(long bits) {
    if (table == null) {
      return new BurstSize(bits, 0);
    }
    int mode = slowestModeFor(table, (double) bits);
    return new BurstSize(Math.min(bits, modeBits(table, mode)), mode);
  }

  private int modeFor(double sinr) {
    return table == null ? 0 : table.modeFor(sinr);
  }

  private int slowestModeFor(RateTable modes, double bits) {
    int mode = 1;
    while (mode < modes.modes() && modeBits(modes, mode) < bits) {
      mode++;
    }
    return mode;
  }

  private double[] lessMargins(double[] sinrs, double[] snrs, double[] uncertaintiesDb) {
    if (margins == null) {
      return sinrs;
    }
    double[] marginsDb = margins.marginsDb(snrs, uncertaintiesDb, residual);
    double[] usable = new double[sinrs.length];
    Arrays.setAll(usable, i -> sinrs[i] / Decibels.toRatio(marginsDb[i]));
    return usable;
  }

  private long modeBits(RateTable modes, int mode) {
    return (long) (symbols * modes.rateBpsHz(mode));
  }
}
