package evenpass.controller.plan;

import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shares a terminal's daily energy among its passes. A window gets the most for each slot in view
 * that could be kept up for the next 24 hours, as the older bursts drop out of the account.
 */
public final class EnergyPace {
  private static final PlannerSettings SETTINGS = PlannerSettings.DEFAULT;

  /** A slot in which it is looked up who is in view. The step is its part of the day. */
  private record PaceSample(Pass pass, int slot, int step) {}

  private final PlanningProblem problem;
  private final SchedulingContext context;
  private final long windowEnd;
  private final long sampleSlots;
  private final long stepSlots;
  private final List<PaceSample> samples = new ArrayList<>();

  /** This may search for a day's contacts, so it is for the planner's thread. */
  public EnergyPace(PlanningProblem problem) {
    this.problem = problem;
    context = problem.context();
    SlotWindow window = problem.window();
    windowEnd = window.endSlot();
    long dayEnd = window.firstSlot() + EnergyUse.DAY_MS / context.timing().slotMs();
    long horizonEnd = window.endsRun() ? windowEnd : Math.min(dayEnd, context.contacts().endSlot());
    sampleSlots = Math.max(1, (horizonEnd - windowEnd) / SETTINGS.paceSamples());
    stepSlots =
        Math.max(1, (horizonEnd - windowEnd + SETTINGS.paceSteps() - 1) / SETTINGS.paceSteps());
    long slot = windowEnd + sampleSlots / 2;
    for (long from = windowEnd; from < horizonEnd; ) {
      Contacts.Segment segment = context.contacts().at(from);
      from = Math.min(segment.endSlot(), horizonEnd);
      for (; slot < from; slot += sampleSlots) {
        if (!segment.isGap()) {
          int step = (int) ((slot - windowEnd) / stepSlots);
          samples.add(new PaceSample(segment.pass(), segment.local(slot), step));
        }
      }
    }
  }

  /** Returns a limited terminal's energy for the window, in bursts at full power. */
  public double budget(int terminal) {
    SchedulingState state = problem.terminal(terminal);
    DoubleSummaryStatistics snrs =
        IntStream.range(0, problem.slots())
            .mapToDouble(slot -> problem.usefulSnr(slot, terminal))
            .filter(snr -> snr > 0)
            .summaryStatistics();
    if (snrs.getCount() == 0) {
      return 0;
    }
    BurstEnergy energy = context.energy();
    double burstJ = energy.leastJ(state, snrs.getMax(), context.leastBits(state));
    double leastJ = Math.min(energy.spendableJ(state), SETTINGS.leastBudgetBursts() * burstJ);
    return Math.max(pacedJ(terminal, state, snrs.getCount()), leastJ) / energy.joules(state, 0);
  }

  private double pacedJ(int terminal, SchedulingState state, long slotsInView) {
    long[] later = new long[SETTINGS.paceSteps()];
    for (PaceSample sample : samples) {
      later[sample.step()] += sample.pass().inView(sample.slot(), terminal) ? sampleSlots : 0;
    }
    double heldBackJ = context.energy().heldBackJ(state);
    double budgetJ = state.energy().leftJ() - heldBackJ;
    long slots = slotsInView;
    for (int step = 0; step < SETTINGS.paceSteps(); step++) {
      if (later[step] > 0) {
        slots += later[step];
        double usedJ =
            state.energy().use().joulesInDayBefore(context.startMs(windowEnd + step * stepSlots));
        double leftJ = state.energy().limitJ() - heldBackJ - usedJ;
        budgetJ = Math.min(budgetJ, leftJ * (double) slotsInView / (double) slots);
      }
    }
    return Math.max(0, budgetJ);
  }
}
