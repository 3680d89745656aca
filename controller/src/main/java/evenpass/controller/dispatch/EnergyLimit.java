package evenpass.controller.dispatch;

import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.plan.ForecastOutlook;
import evenpass.controller.plan.SchedulingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps the accounts of the terminals with an energy limit up to date. */
final class EnergyLimit {
  private final SchedulingContext setting;
  private final Account[] accounts;
  private final EnergyLedger ledger;
  private final LimitWatch watch;
  private final int[] limited;
  private final List<EnergyLedger.TerminalCharge> unsaved = new ArrayList<>();
  private long updatedS = Long.MIN_VALUE;

  EnergyLimit(
      SchedulingContext setting, Account[] accounts, EnergyLedger ledger, LimitWatch watch) {
    this.setting = setting;
    this.accounts = accounts;
    this.ledger = ledger;
    this.watch = watch;
    limited =
        IntStream.range(0, accounts.length).filter(t -> accounts[t].hasEnergyLimit()).toArray();
    for (int terminal : limited) {
      accounts[terminal].setEnergyUse(
          ledger.use(accounts[terminal].terminal().id()), setting.startMs(0));
    }
  }

  /** Once a second, gives back the energy that was radiated more than a day ago. */
  void update(long slot, ForecastOutlook now) {
    long nowMs = setting.startMs(slot);
    if (nowMs / 1000 != updatedS) {
      updatedS = nowMs / 1000;
      for (int terminal : limited) {
        accounts[terminal].setEnergyUse(accounts[terminal].energyUse(), nowMs);
        watch.checkEnergy(terminal, now);
      }
    }
  }

  void charge(int terminal, long slot, double backoffDb) {
    Account account = accounts[terminal];
    if (account.hasEnergyLimit()) {
      EnergyLedger.TerminalCharge entry =
          new EnergyLedger.TerminalCharge(
              account.terminal().id(), setting.charge(account, slot, backoffDb));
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
