package evenpass.controller.dispatch;

import evenpass.controller.fleet.Account;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import java.util.BitSet;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Counts for how long each terminal has been in view without a burst, and says how long it may go
 * on.
 */
public final class WaitLimit {
  /**
   * The part of its limit that a terminal may have used when it sets, since it may rise with many
   * others.
   */
  private static final double USED_AT_SETTING = 0.75;

  /**
   * Where bursts get lost, the limit leaves time for repeats until all of them fail this rarely.
   */
  private static final double ALL_TRIES_FAIL = 1e-6;

  private static final double MOST_RESERVED = 1.0 / 3;
  private static final int LOSS_MEMORY = 500;

  private final SchedulingContext setting;
  private final Account[] accounts;
  private final OptionalLong limitSlots;
  private final long endOfRun;

  /**
   * By terminal, the slots that it has spent in view with something to send. Waits are read off
   * this count.
   */
  private final long[] counts;

  /** By terminal, that count at its last burst that was delivered. */
  private final long[] delivered;

  /** By terminal, the slot in which its view ends, if that has been looked up. */
  private final long[] settingSlots;

  private final BitSet inView = new BitSet();
  private double lossRate;

  WaitLimit(Scenario scenario, SchedulingContext setting, Account[] accounts) {
    this.setting = setting;
    this.accounts = accounts;
    limitSlots =
        scenario.maxWaitS().stream()
            .mapToLong(s -> (long) (s * 1000 / scenario.timing().slotMs() + 1e-9))
            .findAny();
    endOfRun = setting.contacts().endOfLastContact();
    lossRate = scenario.targetErrorRate().orElse(0);
    counts = new long[accounts.length];
    delivered = new long[accounts.length];
    settingSlots = new long[accounts.length];
  }

  public static long atSetting(long limitSlots) {
    return (long) (USED_AT_SETTING * (double) limitSlots);
  }

  /** Returns the limit as the operator set it. */
  OptionalLong limitSlots() {
    return limitSlots;
  }

  /** Returns the limit that is aimed for, which leaves time to repeat bursts that are lost. */
  public OptionalLong plannedLimitSlots() {
    return limitSlots.stream()
        .map(limit -> limit - Math.min(reserveSlots(), (long) (MOST_RESERVED * (double) limit)))
        .findAny();
  }

  long reserveSlots() {
    if (lossRate < ALL_TRIES_FAIL) {
      return 0;
    }
    return setting.roundSlots()
        * (long)
            Math.ceil(StrictMath.log(ALL_TRIES_FAIL) / StrictMath.log(Math.min(lossRate, 0.9)));
  }

  /** Looks up who is in view in the slot that is about to be decided. */
  void begin(long slot) {
    if (limitSlots.isPresent()) {
      IntPredicate seen = setting.contacts().inView(slot);
      for (int t = 0; t < accounts.length; t++) {
        if (!accounts[t].mayBeWaiting()) {
          accounts[t].setWaitedSlots(0);
          delivered[t] = counts[t];
        }
        inView.set(t, accounts[t].mayBeWaiting() && seen.test(t));
      }
    }
  }

  /** Returns the terminals that are in view in that slot, and may have something to send. */
  IntStream waiting() {
    return inView.stream();
  }

  /**
   * Returns how many slots may go by before a terminal's next burst, given the limit that is aimed
   * for.
   */
  long slotsLeft(int terminal, long slot, long plannedLimit) {
    long waited = accounts[terminal].waitedSlots();
    long left = plannedLimit - waited;
    if (slot + left >= endOfRun) {
      return Long.MAX_VALUE;
    }
    Contacts.Segment contact = setting.contacts().at(slot);

    long untilSetting = settingSlot(contact, slot, terminal) - slot;
    if (untilSetting > left) {
      return left;
    }
    boolean risesAgain = contact.endSlot() < endOfRun;
    return risesAgain && waited + untilSetting > atSetting(plannedLimit)
        ? untilSetting - 1
        : Long.MAX_VALUE;
  }

  /** Counts the slot that has been decided, before its grants. */
  void count() {
    waiting()
        .forEach(
            t -> {
              counts[t]++;
              accounts[t].setWaitedSlots(accounts[t].waitedSlots() + 1);
            });
  }

  /** Ends a terminal's wait, and returns the mark by which {@link #settle} knows the burst. */
  long granted(int terminal) {
    accounts[terminal].setWaitedSlots(0);
    return counts[terminal];
  }

  /** A wait that a lost burst has ended goes on. */
  void settle(int terminal, long mark, boolean decoded) {
    Account account = accounts[terminal];
    if (!account.isSuspended()) {
      lossRate += ((decoded ? 0 : 1) - lossRate) / LOSS_MEMORY;
    }
    if (decoded) {
      delivered[terminal] = Math.max(delivered[terminal], mark);
      account.setWaitedSlots(Math.min(account.waitedSlots(), counts[terminal] - mark));
    } else if (account.waitedSlots() == counts[terminal] - mark) {
      account.setWaitedSlots(counts[terminal] - delivered[terminal]);
    }
  }

  /** Takes over a wait that was counted under an earlier roster, so that its marks still hold. */
  void resume(int terminal, WaitLimit earlier, int earlierTerminal) {
    counts[terminal] = earlier.counts[earlierTerminal];
    delivered[terminal] = earlier.delivered[earlierTerminal];
    accounts[terminal].setWaitedSlots(earlier.accounts[earlierTerminal].waitedSlots());
    lossRate = earlier.lossRate;
  }

  /** Returns for how many slots a terminal has been in view with something to send. */
  long slotsCounted(int terminal) {
    return counts[terminal];
  }

  /**
   * Returns the slot in which a terminal sets, or one that is far off if it stays in view beyond
   * this contact.
   */
  private long settingSlot(Contacts.Segment contact, long slot, int terminal) {
    if (settingSlots[terminal] <= slot || settingSlots[terminal] > contact.endSlot()) {
      int local = contact.local(slot);
      while (local < contact.pass().slots() && contact.pass().inView(local, terminal)) {
        local = contact.pass().steadyUntil(local, terminal);
      }
      settingSlots[terminal] = contact.firstSlot() + local;
    }
    long end = settingSlots[terminal];
    return end == contact.endSlot() && setting.contacts().inView(end).test(terminal)
        ? Long.MAX_VALUE / 2
        : end;
  }
}
