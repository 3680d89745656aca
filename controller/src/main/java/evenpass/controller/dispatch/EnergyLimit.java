package evenpass.controller.dispatch;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.SchedulingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps the accounts of the terminals with an energy limit up to date. */
final class EnergyLimit {
  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final EnergyLedger ledger;
  private final LimitWatch watch;
  private final int[] limited;
  private final List<EnergyLedger.TerminalCharge> unsaved = new ArrayList<>();
  private long updatedS = Long.MIN_VALUE;

  EnergyLimit(SchedulingContext context, Fleet fleet, LimitWatch watch) {
    this.context = context;
    terminals = fleet.terminals();
    ledger = fleet.radiated();
    this.watch = watch;
    limited =
        IntStream.range(0, terminals.length)
            .filter(t -> terminals[t].energy().isLimited())
            .toArray();
    for (int index : limited) {
      terminals[index].energy().setUse(ledger.use(terminals[index].id()), context.startMs(0));
    }
  }

  /** Once a second, gives back the energy that was radiated more than a day ago. */
  void update(SlotOutlook now) {
    long nowMs = context.startMs(now.slot());
    if (nowMs / 1000 != updatedS) {
      updatedS = nowMs / 1000;
      for (int index : limited) {
        terminals[index].energy().update(nowMs);
        watch.checkEnergy(index, now);
      }
    }
  }

  void charge(int index, long slot, double backoffDb) {
    TerminalContext terminal = terminals[index];
    if (terminal.energy().isLimited()) {
      EnergyLedger.TerminalCharge entry =
          new EnergyLedger.TerminalCharge(terminal.id(), context.charge(terminal, slot, backoffDb));
      ledger.add(entry);
      unsaved.add(entry);
    }
  }

  /** Returns the charges since the last call. */
  List<EnergyLedger.TerminalCharge> takeCharges() {
    List<EnergyLedger.TerminalCharge> charges = List.copyOf(unsaved);
    unsaved.clear();
    return charges;
  }
}
