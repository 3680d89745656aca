package evenpass.controller.plan;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Scenario;
import java.util.List;

/** What a terminal's bursts cost, and how much of its energy they may take. */
public final class BurstEnergy {

  /** Keeps rounding error from putting a sum above the limit. */
  private static final double CAUTION = 1 - 1e-9;

  private final RateModel rates;
  private final double burstS;
  private final double reserve;

  BurstEnergy(Scenario scenario) {
    rates = scenario.rateModel();
    burstS = scenario.timing().burstS();
    reserve = scenario.maxWaitS().isPresent() ? PlannerSettings.DEFAULT.energyReserve() : 0;
  }

  public double joules(SchedulingState state, double backoffDb) {
    return Decibels.toWatts(state.channel().fullPowerDbm() - backoffDb) * burstS;
  }

  /** Returns what is left for any burst that is not needed to keep the limit on waiting. */
  public double spendableJ(SchedulingState state) {
    return state.energy().isLimited()
        ? state.energy().leftJ() - reserve * state.energy().limitJ()
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the part of a day's energy that a plan can't use. */
  double heldBackJ(SchedulingState state) {
    return (reserve + PlannerSettings.DEFAULT.energyRemainder()) * state.energy().limitJ();
  }

  /** Tells whether a terminal has enough left for a scheduler to pick it. */
  public boolean canBePicked(SchedulingState state) {
    return !state.energy().isLimited()
        || (state.energy().leftJ() >= heldBackJ(state)
            && backoffWithinDb(state, spendableJ(state)) <= state.channel().maxBackoffDb());
  }

  /**
   * Returns the least backoff, in whole steps, at which a burst takes no more than this. The radio
   * may not have it.
   */
  public double backoffWithinDb(SchedulingState state, double joules) {
    if (joules <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    if (Double.isInfinite(joules)) {
      return 0;
    }
    double exactDb = Math.max(0, Decibels.fromRatio(joules(state, 0) / (CAUTION * joules)));
    return Math.rint(Math.ceil(exactDb / rates.powerStepDb()) * rates.powerStepDb() * 1000) / 1000;
  }

  /** Returns what a payload takes in a slot of its own, given the SNR at full power. */
  public double leastJ(SchedulingState state, double snr, long bits) {
    RateModel.Requirement need =
        new RateModel.Requirement(
            snr,
            state.channel().uncertaintyDb(),
            0,
            state.channel().maxBackoffDb(),
            rates.sinrFor((double) bits));
    return joules(state, rates.backoffsDbFor(List.of(need))[0]) / CAUTION / CAUTION;
  }

  /** Tells whether this much energy is enough for a terminal's smallest useful burst. */
  public boolean affords(SchedulingState state, double snr, double joules) {
    return !state.energy().isLimited()
        || joules >= 2 * joules(state, 0)
        || leastJ(state, snr, state.presence().backlog().leastUsefulBits()) <= joules;
  }
}
