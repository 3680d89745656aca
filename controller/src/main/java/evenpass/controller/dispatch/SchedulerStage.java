package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.BurstEnergy;
import evenpass.controller.plan.PickCheck;
import evenpass.controller.plan.Planner;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.CheapRule;
import java.util.List;

/** Places the scheduler's picks. The cheap rule stands in where there are none, or too few. */
final class SchedulerStage implements SlotStage {
  private final BurstEnergy energy;
  private final Planner planner;
  private final AirtimeLimit airtime;
  private List<BurstRequest> placed = List.of();
  private long fallbackSlots;

  SchedulerStage(SchedulingContext context, Planner planner, AirtimeLimit airtime) {
    this.airtime = airtime;
    energy = context.energy();
    this.planner = planner;
  }

  /** Returns how many slots the cheap rule has filled for want of a plan. */
  long fallbackSlots() {
    return fallbackSlots;
  }

  @Override
  public void fill(SlotGrid grid) {
    SlotOutlook now = grid.outlook();
    SlotOutlook paced = now.without(t -> savesAirtime(t, now));
    List<Pick> picks =
        planner
            .picks(grid.slot(), planner.decidesSlotBySlot() ? paced : now)
            .map(choice -> topUp(choice, paced))
            .filter(chosen -> PickCheck.fault(now, 0, chosen).isEmpty())
            .orElseGet(() -> fallBack(paced));
    for (Pick pick : picks) {
      grid.place(pick, GrantReason.PICKED, now.terminal(pick.terminal()).presence().backlogBits());
    }
    placed = grid.requests();
  }

  /** The rest of a plan no longer holds once another stage has changed one of its slots. */
  @Override
  public void finished(SlotGrid grid, List<FittedBurst> bursts) {
    if (!placed.isEmpty() && !placed.equals(grid.requests())) {
      planner.invalidatePlan();
    }
  }

  /** Tells whether no rule should pick a terminal now, since its bursts are worth more later. */
  private boolean savesAirtime(int terminal, SlotOutlook now) {
    return now.terminal(terminal).airtime().isLimited()
        && (airtime.isPausing(terminal, now.slot())
            || planner.nextPlannedSlot(terminal, now.slot()) < Long.MAX_VALUE);
  }

  private List<Pick> fallBack(SlotOutlook now) {
    fallbackSlots++;
    planner.invalidatePlan();
    return topUp(new Planner.Choice(List.of(), now.nSic(), false), now);
  }

  private List<Pick> topUp(Planner.Choice choice, SlotOutlook now) {
    List<Pick> picks = choice.picks();
    if (picks.size() >= choice.size()) {
      return picks;
    }
    return CheapRule.fill(choice.endsRun() ? now.doubtingOpenGrants() : now, picks, choice.size())
        .stream()
        .map(pick -> picks.contains(pick) ? pick : sparingEnergy(pick.terminal(), now))
        .toList();
  }

  private Pick sparingEnergy(int index, SlotOutlook now) {
    TerminalContext terminal = now.terminal(index);
    double joules = SETTINGS.fillEnergyShare() * energy.spendableJ(terminal);
    return new Pick(
        index, Math.min(energy.backoffWithinDb(terminal, joules), now.maxBackoffDb(index)));
  }
}
