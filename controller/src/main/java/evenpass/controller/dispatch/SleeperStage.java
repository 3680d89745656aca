package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.FleetIndex;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.Pick;
import evenpass.controller.visibility.Contacts;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Serves the sleepers of the radio link, each of which stays awake until its backlog is sent. It
 * takes them one after the other, with as many in a slot and as much power as costs the batteries
 * least for each bit. Few that wait therefore send slowly and quietly, and many send at full power.
 */
final class SleeperStage implements SlotStage {
  private static final DispatchSettings.Sleepers TUNING = SETTINGS.sleepers();

  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final FleetIndex index;
  private List<TerminalContext> waiting = List.of();

  SleeperStage(SchedulingContext context, Fleet fleet) {
    this.context = context;
    terminals = fleet.terminals();
    index = fleet.index();
  }

  /** Tells whether a terminal is this stage's to serve. */
  static boolean serves(SchedulingContext context, TerminalContext terminal) {
    return context.radio() != null
        && terminal.presence().wakesForBacklog()
        && context.isUnplanned(terminal);
  }

  @Override
  public void fill(SlotGrid grid) {
    if (context.radio() == null) {
      return;
    }
    waiting = inTurn(grid.slot());
    List<TerminalContext> next = waiting.isEmpty() ? waiting : next(grid);
    List<TerminalContext> best = List.of();
    double bestBackoffDb = 0;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int count = 1; count <= next.size(); count++) {
      for (double backoffDb = 0;
          backoffDb <= TUNING.mostBackoffDb();
          backoffDb += TUNING.backoffStepDb()) {
        double cost = costPerBit(grid, next.subList(0, count), backoffDb);
        if (cost < leastCost) {
          leastCost = cost;
          best = next.subList(0, count);
          bestBackoffDb = backoffDb;
        }
      }
    }
    List<TerminalContext> chosen = best;
    double chosenDb = bestBackoffDb;
    grid.attempt(() -> place(grid, chosen, chosenDb));
  }

  /**
   * Returns the sleepers that wait. Urgent messages go first, then those who are about to set, and
   * then whoever will have had least once its backlog is sent.
   */
  private List<TerminalContext> inTurn(long slot) {
    Contacts.Segment contact = context.contacts().at(slot);
    long soon = slot + context.timing().slotsIn(TUNING.settingS());
    IntPredicate stays =
        t -> soon < contact.endSlot() && contact.pass().inView(contact.local(soon), t);
    return index
        .withFiniteOrUrgentData()
        .mapToObj(t -> terminals[t])
        .filter(terminal -> terminal.isReadyWithData() && serves(context, terminal))
        .sorted(
            Comparator.comparing((TerminalContext terminal) -> !terminal.presence().hasUrgentData())
                .thenComparing(terminal -> stays.test(terminal.index()))
                .thenComparingDouble(SleeperStage::levelWhenDone))
        .toList();
  }

  /** Returns those whose turn it is, among those who can send in this slot. */
  private List<TerminalContext> next(SlotGrid grid) {
    SlotOutlook now = grid.outlook();
    double fairLevel = grid.fairLevel();
    return waiting.stream()
        .filter(terminal -> terminal.wantedBits(context.timing().slotS()) > 0)
        .filter(terminal -> terminal.account().level() <= fairLevel && !grid.has(terminal.index()))
        .filter(terminal -> now.canSend(terminal.index(), context.energy().spendableJ(terminal)))
        .limit(Math.min(now.nSic(), TUNING.mostInASlot()))
        .toList();
  }

  /** Returns what a slot would draw for each bit, in units of one terminal at full power. */
  private double costPerBit(SlotGrid grid, List<TerminalContext> senders, double backoffDb) {
    double draw =
        waiting.size() * TUNING.listeningShare() * (1 + waiting.size() / TUNING.longQueue());
    double bits = 0;
    for (FittedBurst burst : grid.previewAfter(() -> place(grid, senders, backoffDb))) {
      TerminalContext terminal = terminals[burst.terminal()];
      if (senders.contains(terminal)) {
        draw += Decibels.toRatio(-burst.backoffDb());
        bits += (double) (burst.bits() - terminal.presence().backlog().overheadBits() + 1);
      }
    }
    return bits > 0 ? draw / bits : Double.POSITIVE_INFINITY;
  }

  /** The first is decoded last, where it gets most. */
  private boolean place(SlotGrid grid, List<TerminalContext> senders, double backoffDb) {
    for (int i = senders.size() - 1; i >= 0; i--) {
      TerminalContext terminal = senders.get(i);
      Backlog backlog = terminal.presence().backlog();
      grid.place(
          new Pick(terminal.index(), backoffDb),
          GrantReason.ofBacklog(backlog, context.rateModel()),
          backlog.bits());
    }
    return true;
  }

  private static double levelWhenDone(TerminalContext terminal) {
    double bits = Math.min(terminal.presence().backlogBits(), TUNING.turnBits());
    return terminal.account().level() + bits / terminal.account().weight();
  }
}
