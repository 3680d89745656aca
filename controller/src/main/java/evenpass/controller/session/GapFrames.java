package evenpass.controller.session;

import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;

/**
 * Lets the frames of a gap go by without looking at the terminals. While nothing is heard and no
 * contact is near, it only adds up their time, and has the dispatcher book that as one long frame.
 */
final class GapFrames {
  /** The time is booked at least this often, so that the operator's figures stay current. */
  private static final int LONGEST_UNBOOKED_S = 60;

  private final Dispatcher dispatcher;
  private final Contacts contacts;
  private final Timing timing;

  /** The slot after the last frame, unless something has happened since. */
  private long quietUntilSlot = -1;

  private long firstUnbookedSlot;
  private int unbookedSlots;

  GapFrames(Dispatcher dispatcher, Contacts contacts, Timing timing) {
    this.dispatcher = dispatcher;
    this.contacts = contacts;
    this.timing = timing;
  }

  void pass(long firstSlot, int slots) {
    boolean isIdle =
        firstSlot == quietUntilSlot
            && unbookedSlots < timing.slotsIn(LONGEST_UNBOOKED_S)
            && contacts.at(firstSlot).endSlot() - firstSlot
                > timing.slotsIn(PlannerSettings.DEFAULT.leadS());
    if (isIdle) {
      firstUnbookedSlot = firstSlot - unbookedSlots;
      unbookedSlots += slots;
    } else {
      book();
      dispatcher.frame(firstSlot, slots);
    }
    quietUntilSlot = firstSlot + slots;
  }

  /** Tells whether the last frame went by without a look at the terminals. */
  boolean isIdle() {
    return unbookedSlots > 0;
  }

  /** Books the time so far. Call it before reading the fleet. */
  void book() {
    int slots = unbookedSlots;
    unbookedSlots = 0;
    if (slots > 0) {
      dispatcher.frame(firstUnbookedSlot, slots);
    }
  }

  /** Books the time so far, and has the next frame look at the fleet. Call it before a change. */
  void interrupt() {
    book();
    quietUntilSlot = -1;
  }
}
