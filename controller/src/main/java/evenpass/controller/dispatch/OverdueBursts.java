package evenpass.controller.dispatch;

import evenpass.common.noma.Sic;
import evenpass.controller.fleet.Account;
import evenpass.controller.plan.ForecastOutlook;
import evenpass.controller.plan.PickSource;
import evenpass.controller.plan.SchedulingContext;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Adds the bursts without which a terminal would wait beyond the limit, whatever the scheduler. */
final class OverdueBursts {
  /**
   * Such a burst takes at most this share of a terminal's energy, unless the smallest burst takes
   * more.
   */
  private static final double ENERGY_SHARE = 0.01;

  /**
   * The slot of a deadline may be full of planned bursts that are due too, so others go this much
   * sooner.
   */
  private static final int EARLY_SLOTS = 2;

  private final SchedulingContext setting;
  private final Account[] accounts;
  private final WaitLimit waits;
  private final PickSource source;

  OverdueBursts(SchedulingContext setting, Account[] accounts, WaitLimit waits, PickSource source) {
    this.setting = setting;
    this.accounts = accounts;
    this.waits = waits;
    this.source = source;
  }

  void addTo(SlotDraft draft, long slot, ForecastOutlook now) {
    waits
        .plannedLimitSlots()
        .ifPresent(
            limit -> {
              int[] pressing = pressing(slot, now, limit);
              if (pressing.length == 0) {
                return;
              }
              Arrays.stream(pressing).forEach(draft::protect);
              if (!draft.carriesAll(pressing)) {
                seat(draft, pressing, t -> usualBits(t, now), draft::has);
              }
              // Where the slot can't carry that much, they are all decoded last with the least that
              // counts.
              if (!draft.carriesAll(pressing)) {
                seat(draft, pressing, t -> (double) setting.leastBits(accounts[t]), t -> false);
              }
            });
  }

  /** Returns who can't wait for a later slot, among those whom the plan doesn't serve in time. */
  private int[] pressing(long slot, ForecastOutlook now, long limit) {
    Deadlines deadlines = new Deadlines(now.nSic(), accounts.length);
    waits
        .waiting()
        .filter(t -> accounts[t].isServable())
        .forEach(
            t -> {
              long left = waits.slotsLeft(t, slot, limit);
              if (deadlines.isNear(left - EARLY_SLOTS)
                  && !isPlannedBy(t, slot, slot + left)
                  && canSend(t, now)) {
                deadlines.add(t, left - EARLY_SLOTS, (double) left);
              }
            });
    return deadlines.pressing();
  }

  private boolean isPlannedBy(int terminal, long slot, long deadline) {
    Account account = accounts[terminal];
    return !setting.isUnplanned(account)
        && source.nextPlannedSlot(terminal, slot) <= deadline
        && setting.energy().canBePicked(account);
  }

  private boolean canSend(int terminal, ForecastOutlook now) {
    double snr = now.usefulSnr(0, terminal);
    return snr > 0
        && setting.energy().affords(accounts[terminal], snr, accounts[terminal].energyLeftJ());
  }

  private void seat(
      SlotDraft draft, int[] terminals, IntToDoubleFunction bits, IntPredicate isSeated) {
    for (int terminal : terminals) {
      if (!isSeated.test(terminal)) {
        draft.remove(terminal);
        if (draft.makeRoom()) {
          draft.add(terminal, 0, SlotDraft.Origin.OVERDUE, bits.applyAsDouble(terminal));
        }
      }
    }
  }

  /** Returns up to 1 bit/s/Hz, as far as the terminal wants it and has the energy. */
  private double usualBits(int terminal, ForecastOutlook now) {
    Account account = accounts[terminal];
    double bits = Math.min(setting.modem().symbols(), account.wantedBits(setting.timing().slotS()));
    if (account.hasEnergyLimit() && !setting.isUnplanned(account)) {
      double share =
          ENERGY_SHARE
              * Math.max(0, setting.energy().spendableJ(account))
              / setting.energy().joules(account, 0);
      bits =
          Math.min(
              bits, setting.modem().symbols() * Sic.capacity(share * now.expectedSnr(0, terminal)));
    }
    return Math.max(Math.floor(bits), (double) setting.leastBits(account));
  }
}
