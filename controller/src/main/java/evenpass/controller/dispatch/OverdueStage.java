package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.Planner;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Places the bursts without which a terminal would wait beyond the limit, whatever the scheduler.
 */
record OverdueStage(SchedulingContext context, WaitLimit waits, Planner planner)
    implements SlotStage {
  @Override
  public void fill(SlotGrid grid) {
    SlotOutlook now = grid.outlook();
    OptionalLong limit = waits.plannedLimitSlots();
    int[] overdue = limit.isPresent() ? overdue(now, limit.getAsLong()) : new int[0];
    if (overdue.length == 0) {
      return;
    }
    IntStream.of(overdue).forEach(grid::protect);
    if (!grid.carriesAll(overdue)) {
      for (int terminal : overdue) {
        if (!grid.has(terminal)) {
          grid.place(Pick.atFullPower(terminal), GrantReason.OVERDUE, usualBits(terminal, now));
        }
      }
    }
    // Where the slot can't carry that much, they are all decoded last, with the least that counts.
    if (!grid.carriesAll(overdue)) {
      for (int terminal : overdue) {
        double bits = (double) context.leastBits(now.terminal(terminal));
        grid.place(Pick.atFullPower(terminal), GrantReason.OVERDUE, bits);
      }
    }
  }

  /** Returns who can't wait for a later slot, among those whom the plan doesn't serve in time. */
  private int[] overdue(SlotOutlook now, long limit) {
    int earlySlots = SETTINGS.waits().earlySlots();
    Deadlines deadlines = new Deadlines(now.nSic(), now.terminals());
    for (int t : waits.waiting().filter(t -> now.terminal(t).isReadyWithData()).toArray()) {
      long left = waits.slotsLeft(t, now.slot(), limit);
      if (deadlines.isNear(left - earlySlots)
          && !isPlannedBy(t, now, now.slot() + left)
          && now.canSend(t, now.terminal(t).energy().leftJ())) {
        deadlines.add(t, left - earlySlots, (double) left);
      }
    }
    return deadlines.pressing();
  }

  private boolean isPlannedBy(int terminal, SlotOutlook now, long deadline) {
    return context.isLeftToScheduler(now.terminal(terminal))
        && planner.nextPlannedSlot(terminal, now.slot()) <= deadline;
  }

  /** Returns up to 1 bit/s/Hz, as far as the terminal wants it and has the energy. */
  private double usualBits(int index, SlotOutlook now) {
    TerminalContext terminal = now.terminal(index);
    RateModel rates = context.rateModel();
    double bits = Math.min(rates.symbols(), terminal.wantedBits(context.timing().slotS()));
    if (terminal.energy().isLimited() && !context.isUnplanned(terminal)) {
      double shareOfFullPower =
          SETTINGS.waits().energyShare()
              * Math.max(0, context.energy().spendableJ(terminal))
              / context.energy().joules(terminal, 0);
      bits = Math.min(bits, rates.shannonBits(shareOfFullPower * now.expectedSnr(0, index)));
    }
    return Math.max(Math.floor(bits), (double) context.leastBits(terminal));
  }
}
