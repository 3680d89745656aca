package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.Planner;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.Pick;

/** Gives the last place of a slot to a suspended terminal whose turn it is to be tried again. */
final class ProbeStage implements SlotStage {
  private final SchedulingContext context;
  private final ChannelLearner learner;
  private final Planner planner;
  private final long firstClosingSlot;

  ProbeStage(SchedulingContext context, ChannelLearner learner, Planner planner) {
    this.context = context;
    this.learner = learner;
    this.planner = planner;
    firstClosingSlot =
        context.contacts().endOfLastContact() - context.timing().slotsIn(SETTINGS.noProbesAtEndS());
  }

  @Override
  public void fill(SlotGrid grid) {
    if (grid.hasProtected()) {
      return;
    }
    boolean isIdle = grid.requests().isEmpty();
    boolean isClosing = !isIdle && grid.slot() >= firstClosingSlot;
    learner
        .takeProbe(isIdle, t -> !(isClosing && isLongSilent(t)) && canBeProbed(t, grid.outlook()))
        .ifPresent(terminal -> probe(terminal, grid));
  }

  private boolean isLongSilent(TerminalContext terminal) {
    return learner.estimate(terminal).pauseS() > SETTINGS.noProbesAtEndS();
  }

  private boolean canBeProbed(TerminalContext terminal, SlotOutlook now) {
    return terminal.presence().isPresent()
        && terminal.wantedBits(context.timing().slotS()) > 0
        && now.forecastSnr(0, terminal.index()) > 0
        && now.canGrant(0, terminal.index())
        && terminal.airtime().hasBurst()
        && context.energy().canBePicked(terminal);
  }

  private void probe(TerminalContext terminal, SlotGrid grid) {
    grid.evictLast();
    grid.place(
        Pick.atFullPower(terminal.index()), GrantReason.PROBE, terminal.presence().backlogBits());
    if (!context.isUnplanned(terminal)) {
      planner.invalidatePlan();
    }
  }
}
