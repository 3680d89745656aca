package evenpass.controller.plan;

import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Shares a terminal's daily energy among its passes. A window gets the most for each slot in view
 * that could be kept up for the next 24 hours, as the older bursts drop out of the account.
 */
final class EnergyPace {
  private static final int SAMPLES = 1440;
  private static final int STEPS = 48;

  /**
   * However thinly its energy is spread, a window gets this many times the cost of the smallest
   * burst.
   */
  private static final double LEAST_BUDGET = 4;

  /**
   * A time at which it is looked up who is in view. The step is the part of the day that it is in.
   */
  private record PaceSample(Pass pass, int slot, int step) {}

  private final SchedulingContext setting;
  private final long windowEnd;
  private final long sampleSlots;
  private final long stepSlots;
  private final List<PaceSample> samples = new ArrayList<>();

  /** This may search for a day's contacts, so it is for the planner's thread. */
  EnergyPace(SchedulingContext setting, FleetOutlook.Extent window) {
    this.setting = setting;
    windowEnd = window.endSlot();
    long dayEnd = window.firstSlot() + EnergyUse.DAY_MS / setting.timing().slotMs();
    long horizonEnd = window.endsRun() ? windowEnd : Math.min(dayEnd, setting.contacts().endSlot());
    sampleSlots = Math.max(1, (horizonEnd - windowEnd) / SAMPLES);
    stepSlots = Math.max(1, (horizonEnd - windowEnd + STEPS - 1) / STEPS);
    long slot = windowEnd + sampleSlots / 2;
    for (long from = windowEnd; from < horizonEnd; ) {
      Contacts.Segment segment = setting.contacts().at(from);
      from = Math.min(segment.endSlot(), horizonEnd);
      for (; slot < from; slot += sampleSlots) {
        if (!segment.isGap()) {
          samples.add(
              new PaceSample(
                  segment.pass(), segment.local(slot), (int) ((slot - windowEnd) / stepSlots)));
        }
      }
    }
  }

  /**
   * Returns a terminal's energy for the window, in bursts at full power.
   *
   * @param snrs its SNRs in the slots of the window in which it can be heard
   */
  double budget(int terminal, SchedulingState state, DoubleSummaryStatistics snrs) {
    if (snrs.getCount() == 0) {
      return 0;
    }
    BurstEnergy energy = setting.energy();
    double leastJ =
        Math.min(
            energy.spendableJ(state),
            LEAST_BUDGET * energy.leastJ(state, snrs.getMax(), setting.leastBits(state)));
    return Math.max(pacedJ(terminal, state, snrs.getCount()), leastJ) / energy.joules(state, 0);
  }

  private double pacedJ(int terminal, SchedulingState state, long slotsInView) {
    long[] later = new long[STEPS];
    for (PaceSample sample : samples) {
      later[sample.step()] += sample.pass().inView(sample.slot(), terminal) ? sampleSlots : 0;
    }
    double heldBackJ = setting.energy().heldBackJ(state);
    double budgetJ = state.energy().leftJ() - heldBackJ;
    long slots = slotsInView;
    for (int step = 0; step < STEPS; step++) {
      if (later[step] > 0) {
        slots += later[step];
        double usedJ =
            state.energy().use().joulesInDayBefore(setting.startMs(windowEnd + step * stepSlots));
        budgetJ =
            Math.min(
                budgetJ,
                (state.energy().limitJ() - heldBackJ - usedJ)
                    * (double) slotsInView
                    / (double) slots);
      }
    }
    return Math.max(0, budgetJ);
  }
}
