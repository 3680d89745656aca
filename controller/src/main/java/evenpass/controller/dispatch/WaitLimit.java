package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.controller.fleet.BurstsInFlight;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.fleet.Wait;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.ViewIntervals;
import java.util.BitSet;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Counts each terminal's wait, and says how long it may go on under {@code max_wait_s}. */
final class WaitLimit {
  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final BurstsInFlight inFlight;
  private final OptionalLong limitSlots;
  private final long endOfRun;

  /** By terminal, the slot in which its view ends, if that has been looked up. */
  private final long[] settingSlots;

  private final BitSet waiting = new BitSet();

  WaitLimit(Scenario scenario, SchedulingContext context, Fleet fleet) {
    this.context = context;
    terminals = fleet.terminals();
    inFlight = fleet.inFlight();
    limitSlots =
        scenario.maxWaitS().stream()
            .mapToLong(s -> (long) (s * 1000 / scenario.timing().slotMs() + 1e-9))
            .findAny();
    endOfRun = context.contacts().endOfLastContact();
    settingSlots = new long[limitSlots.isPresent() ? terminals.length : 0];
  }

  /** Returns the limit as the operator set it. */
  OptionalLong limitSlots() {
    return limitSlots;
  }

  /** Returns the limit that is aimed for, which leaves time to repeat bursts that are lost. */
  OptionalLong plannedLimitSlots() {
    if (limitSlots.isEmpty()) {
      return limitSlots;
    }
    long limit = limitSlots.getAsLong();
    long mostReserved = (long) (SETTINGS.waits().mostReserved() * (double) limit);
    return OptionalLong.of(limit - Math.min(reserveSlots(), mostReserved));
  }

  /** Returns the time for enough repeats of a burst at the present loss rate. */
  long reserveSlots() {
    double allTriesFail = SETTINGS.waits().allTriesFail();
    double lossRate = Math.min(inFlight.lossRate(), 0.9);
    return lossRate < allTriesFail
        ? 0
        : context.roundSlots()
            * (long) Math.ceil(StrictMath.log(allTriesFail) / StrictMath.log(lossRate));
  }

  /** Under a limit, looks up who is waiting in the slot that is about to be decided. */
  void beginSlot(long slot) {
    if (limitSlots.isPresent()) {
      IntPredicate inView = context.contacts().inView(slot);
      for (int t = 0; t < terminals.length; t++) {
        waiting.set(t, terminals[t].keepWaiting() && inView.test(t));
      }
    }
  }

  /** Returns the terminals that are in view in that slot, and may have something to send. */
  IntStream waiting() {
    return waiting.stream();
  }

  /** Counts the slot that has been decided, before its grants are booked. */
  void endSlot() {
    waiting().forEach(t -> terminals[t].waiting().count(1));
  }

  /**
   * Returns how many slots may go by before a terminal's next burst, given the limit that is aimed
   * for.
   */
  long slotsLeft(int terminal, long slot, long plannedLimit) {
    long waited = terminals[terminal].waiting().slots();
    long left = plannedLimit - waited;
    if (slot + left >= endOfRun) {
      return Long.MAX_VALUE;
    }
    Contacts.Segment contact = context.contacts().at(slot);

    long untilSetting = settingSlot(contact, slot, terminal) - slot;
    if (untilSetting > left) {
      return left;
    }
    boolean risesAgain = contact.endSlot() < endOfRun;
    return risesAgain && waited + untilSetting > Wait.limitAtSetting(plannedLimit)
        ? untilSetting - 1
        : Long.MAX_VALUE;
  }

  /**
   * Returns the slot in which a terminal sets, or one that is far off if it stays in view beyond
   * this contact.
   */
  private long settingSlot(Contacts.Segment contact, long slot, int terminal) {
    if (settingSlots[terminal] <= slot || settingSlots[terminal] > contact.endSlot()) {
      ViewIntervals intervals = contact.pass().viewIntervals(terminal);
      settingSlots[terminal] = contact.firstSlot() + intervals.nextOutOfView(contact.local(slot));
    }
    long end = settingSlots[terminal];
    return end == contact.endSlot() && context.contacts().inView(end).test(terminal)
        ? Long.MAX_VALUE / 2
        : end;
  }
}
