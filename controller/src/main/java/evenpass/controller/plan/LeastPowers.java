package evenpass.controller.plan;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.RateModel;
import java.util.Arrays;
import java.util.List;

/** Finds the least powers at which the bursts of one slot still carry their payloads. */
public final class LeastPowers {
  /** Each round lowers the interference, which may allow less power. What is left soon dwindles. */
  private static final int MAX_ROUNDS = 30;

  /** Keeps rounding error from leaving a burst just below its threshold. */
  private static final double SLACK = 1 + 1e-9;

  /**
   * One burst.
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

  private LeastPowers() {}

  /** Returns the backoffs of bursts that are in decoding order, in steps that the radios have. */
  public static double[] backoffsDb(RateModel modem, List<Requirement> needs) {
    double[] backoffsDb = needs.stream().mapToDouble(Requirement::minBackoffDb).toArray();
    double[] uncertaintiesDb = needs.stream().mapToDouble(Requirement::uncertaintyDb).toArray();
    double[] snrs = new double[needs.size()];
    boolean changed = needs.stream().anyMatch(need -> Double.isFinite(need.neededSinr()));
    for (int round = 0; round < MAX_ROUNDS && changed; round++) {
      Arrays.setAll(snrs, i -> needs.get(i).fullSnr() / Decibels.toRatio(backoffsDb[i]));
      double[] sinrs = modem.usableSinrs(snrs, uncertaintiesDb);
      changed = false;
      for (int i = 0; i < sinrs.length; i++) {
        Requirement need = needs.get(i);
        double spareDb = Decibels.fromRatio(sinrs[i] / (SLACK * need.neededSinr()));
        double wantedDb =
            backoffsDb[i] + Math.floor(spareDb / modem.powerStepDb()) * modem.powerStepDb();
        double backoffDb =
            modem.roundBackoffDb(Math.max(need.minBackoffDb(), wantedDb), need.maxBackoffDb());
        changed |= backoffDb != backoffsDb[i];
        backoffsDb[i] = backoffDb;
      }
    }
    return backoffsDb;
  }
}
