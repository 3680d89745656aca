package evenpass.controller.dispatch;

import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.FleetIndex;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Places the bursts that wait for no plan. First come the sleepers and the urgent messages, then
 * the small backlogs whose view is ending, and then those whose time has come.
 */
final class SmallBacklogStage implements SlotStage {
  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final FleetIndex index;
  private final WaitLimit waits;
  private final SmallBacklogTimer timer;

  /** The terminals that may get such a burst in this frame, during which backlogs only shrink. */
  private final BitSet candidates = new BitSet();

  SmallBacklogStage(
      SchedulingContext context, Fleet fleet, WaitLimit waits, SmallBacklogTimer timer) {
    this.context = context;
    terminals = fleet.terminals();
    index = fleet.index();
    this.waits = waits;
    this.timer = timer;
  }

  @Override
  public void beginFrame() {
    candidates.clear();
    if (context.policy() != DispatchPolicy.AS_PUBLISHED) {
      index
          .withFiniteOrUrgentData()
          .filter(
              t -> terminals[t].isReadyWithData() && !SleeperStage.serves(context, terminals[t]))
          .forEach(candidates::set);
    }
  }

  @Override
  public void fill(SlotGrid grid) {
    if (!candidates.isEmpty()) {
      dueTerminals(grid).forEach(terminal -> tryToPlace(terminal, grid));
    }
  }

  @Override
  public void finished(SlotGrid grid, List<FittedBurst> bursts) {
    bursts.forEach(burst -> timer.granted(burst.terminal(), grid.slot()));
  }

  /** Returns the terminals that should send in this slot, the most pressing first. */
  private IntStream dueTerminals(SlotGrid grid) {
    SlotOutlook now = grid.outlook();
    long slot = grid.slot();
    Shortlist atOnce = new Shortlist(now.nSic());
    Deadlines closing = new Deadlines(now.nSic(), terminals.length);
    Shortlist due = new Shortlist(now.nSic());
    long limitSlots = waits.plannedLimitSlots().orElse(Long.MAX_VALUE) - context.roundSlots();
    double fairLevel = Double.NaN;
    for (int t = candidates.nextSetBit(0); t >= 0; t = candidates.nextSetBit(t + 1)) {
      TerminalContext terminal = terminals[t];
      if (!wantsBurst(terminal)) {
        continue;
      }
      fairLevel = Double.isNaN(fairLevel) ? grid.fairLevel() : fairLevel;
      double level = terminal.account().level();
      if (level > fairLevel) {
        continue;
      }
      if (timer.isDueAtOnce(terminal, slot)) {
        if (atOnce.admits(level) && canSend(t, now)) {
          atOnce.offer(t, level);
        }
        continue;
      }
      SmallBacklogTimer.Booking booking =
          timer.booking(t, slot, limitSlots - terminal.waiting().slots());
      long slotsLeft = booking.closingSlot() - slot;
      boolean isClosing = closing.isNear(slotsLeft);
      boolean isDue = booking.dueSlot() <= slot;
      if ((isClosing || isDue) && terminal.energy().isLimited() && !canSend(t, now)) {
        continue;
      }
      if (isClosing) {
        // Among those whose views end together, the one whose last burst is oldest goes first.
        double sinceLastBurst = (double) (slot - terminal.lastBurst().slot());
        closing.add(t, slotsLeft, (double) slotsLeft + 1 / (2.0 + sinceLastBurst));
      }
      if (isDue) {
        due.offer(t, (double) booking.dueSlot());
      }
    }
    return Stream.of(atOnce.terminals(), closing.pressing(), due.terminals())
        .flatMapToInt(Arrays::stream);
  }

  private boolean wantsBurst(TerminalContext terminal) {
    return terminal.isReadyWithData()
        && terminal.airtime().hasBurst()
        && (context.isUnplanned(terminal) || terminal.presence().hasUrgentData())
        && terminal.wantedBits(context.timing().slotS()) > 0;
  }

  private boolean canSend(int terminal, SlotOutlook now) {
    return now.canSend(terminal, context.energy().spendableJ(terminals[terminal]));
  }

  /** A small backlog waits for the next slot if joining this one would split it or another. */
  private void tryToPlace(int terminal, SlotGrid grid) {
    if (grid.has(terminal) || terminals[terminal].account().level() > grid.fairLevel()) {
      return;
    }
    Backlog backlog = terminals[terminal].presence().backlog();
    GrantReason reason = GrantReason.ofBacklog(backlog, context.rateModel());
    boolean isFirst = grid.requests().stream().noneMatch(SmallBacklogStage::isSmall);
    grid.attempt(
        () -> {
          grid.makeRoom();
          long splitBefore = isFirst ? 0 : splitBacklogs(grid);
          grid.place(Pick.atFullPower(terminal), reason, backlog.bits());
          return grid.carriesAll(terminal) && (isFirst || splitBacklogs(grid) <= splitBefore);
        });
  }

  /** Returns how many small backlogs would not go whole. */
  private static long splitBacklogs(SlotGrid grid) {
    return grid.requests().stream().filter(SmallBacklogStage::isSmall).count()
        - grid.preview().stream()
            .filter(b -> isSmall(b.request()) && (double) b.bits() >= b.request().mostBits())
            .count();
  }

  private static boolean isSmall(BurstRequest request) {
    return request.reason() == GrantReason.SMALL_BACKLOG;
  }
}
