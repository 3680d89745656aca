package evenpass.controller.dispatch;

import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.ForecastOutlook;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Adds the bursts that wait for no plan. First come the sleepers and the urgent messages, then the
 * small backlogs whose view is ending, and then those whose time has come.
 */
final class UnplannedBursts {
  private final SchedulingContext setting;
  private final Account[] accounts;
  private final Gathering gathering;
  private final WaitLimit waits;

  /** The terminals that may get such a burst in this frame, during which backlogs only shrink. */
  private final BitSet candidates = new BitSet();

  UnplannedBursts(
      SchedulingContext setting, Account[] accounts, Gathering gathering, WaitLimit waits) {
    this.setting = setting;
    this.accounts = accounts;
    this.gathering = gathering;
    this.waits = waits;
  }

  void beginFrame() {
    candidates.clear();
    if (setting.policy() == DispatchPolicy.AS_PUBLISHED) {
      return;
    }
    for (int t = 0; t < accounts.length; t++) {
      Account account = accounts[t];
      if (account.isServable()
          && (Double.isFinite(account.backlogBits()) || account.hasUrgentData())) {
        candidates.set(t);
      }
    }
  }

  void addTo(SlotDraft draft, long slot, ForecastOutlook now) {
    if (candidates.isEmpty()) {
      return;
    }
    Shortlist atOnce = new Shortlist(now.nSic());
    Deadlines closing = new Deadlines(now.nSic(), accounts.length);
    Shortlist due = new Shortlist(now.nSic());
    long limitSlots = waits.plannedLimitSlots().orElse(Long.MAX_VALUE);
    double fairLevel = Double.NaN;
    for (int t = candidates.nextSetBit(0); t >= 0; t = candidates.nextSetBit(t + 1)) {
      Account account = accounts[t];
      boolean unplanned = setting.isUnplanned(account);
      if (!account.isServable()
          || !(unplanned || account.hasUrgentData())
          || account.wantedBits(setting.timing().slotS()) <= 0) {
        continue;
      }
      fairLevel = Double.isNaN(fairLevel) ? fairLevel(draft) : fairLevel;
      if (account.level() > fairLevel) {
        continue;
      }
      if (account.backlog().sleeps()
          || account.hasUrgentData()
          || gathering.isUnfinished(t, slot)) {
        if (atOnce.admits(account.level()) && canSend(t, now)) {
          atOnce.offer(t, account.level());
        }
      } else {
        Gathering.Booking booking =
            gathering.booking(t, slot, limitSlots - account.waitedSlots() - setting.roundSlots());
        long slotsLeft = booking.closingSlot() - slot;
        if (account.hasEnergyLimit()
            && (closing.isNear(slotsLeft) || booking.dueSlot() <= slot)
            && !canSend(t, now)) {
          continue;
        }
        if (closing.isNear(slotsLeft)) {
          // Among those whose views end together, whoever has gathered for longest goes first.
          closing.add(
              t,
              slotsLeft,
              (double) slotsLeft + 1 / (2.0 + (double) (slot - gathering.lastBurstSlot(t))));
        }
        if (booking.dueSlot() <= slot) {
          due.offer(t, (double) booking.dueSlot());
        }
      }
    }
    Stream.of(atOnce.terminals(), closing.pressing(), due.terminals())
        .flatMapToInt(Arrays::stream)
        .forEach(terminal -> tryToAdd(draft, terminal));
  }

  private boolean canSend(int terminal, ForecastOutlook now) {
    double snr = now.usefulSnr(0, terminal);
    return snr > 0
        && setting
            .energy()
            .affords(accounts[terminal], snr, setting.energy().spendableJ(accounts[terminal]));
  }

  /**
   * Returns the level up to which a terminal is within its fair share, and so may take a place from
   * those who were picked. A place that is free is anyone's.
   */
  private double fairLevel(SlotDraft draft) {
    if (!draft.isFull()) {
      return Double.POSITIVE_INFINITY;
    }
    return draft.fit().stream()
        .mapToDouble(
            burst -> {
              Account account = accounts[burst.request().terminal()];
              return account.level() + (double) burst.payload().bits() / account.weight();
            })
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * A small backlog waits for the next slot if it would split its own burst or another's by joining
   * this one.
   */
  private void tryToAdd(SlotDraft draft, int terminal) {
    List<SlotDraft.Request> before = draft.requests();
    if (draft.has(terminal)
        || (draft.isFull() && accounts[terminal].level() > fairLevel(draft))
        || !draft.makeRoom()) {
      return;
    }
    boolean isFirst =
        before.stream().noneMatch(request -> request.origin() == SlotDraft.Origin.SMALL);
    long splitBefore = isFirst ? 0 : splitBacklogs(draft);
    Backlog backlog = accounts[terminal].backlog();
    draft.add(
        terminal,
        0,
        DispatchPolicy.isSmall(backlog, setting.modem())
            ? SlotDraft.Origin.SMALL
            : SlotDraft.Origin.LARGE,
        backlog.bits());
    if (!draft.carriesAll(terminal)
        || !draft.carriesProtected()
        || (!isFirst && splitBacklogs(draft) > splitBefore)) {
      draft.revertTo(before);
    }
  }

  /** Returns how many small backlogs would not go whole. */
  private static long splitBacklogs(SlotDraft draft) {
    long small =
        draft.requests().stream()
            .filter(request -> request.origin() == SlotDraft.Origin.SMALL)
            .count();
    return small
        - draft.fit().stream()
            .filter(
                burst ->
                    burst.request().origin() == SlotDraft.Origin.SMALL
                        && (double) burst.payload().bits() >= burst.request().mostBits())
            .count();
  }
}
