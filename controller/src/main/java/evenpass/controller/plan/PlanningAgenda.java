package evenpass.controller.plan;

import evenpass.controller.plan.PlanInForce.PlannedSlot;
import evenpass.controller.plan.PlanRequest.Purpose;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.util.Optional;

/**
 * Decides which slots to plan, and when.
 *
 * <p>A contact after a gap is planned some minutes before it begins. One that follows closely is
 * planned during this one, from the ledger as this one's plan will leave it. While all goes as
 * planned, the schedule therefore doesn't depend on how long planning takes. When something goes
 * otherwise, the rest of the pass is planned again, and the old plan holds until the new is ready.
 */
final class PlanningAgenda {
  private static final PlannerSettings SETTINGS = PlannerSettings.DEFAULT;

  private final PlanInForce plan;
  private final Contacts contacts;
  private final Timing timing;
  private final boolean splitsLongContacts;
  private final long endOfRun;
  private final long repairSlots;

  private long endOfPlans;
  private long fleetChanges;

  /** The slots before this one were planned after the latest change. */
  private long validUntil = Long.MIN_VALUE;

  private long earliestReplanSlot = Long.MIN_VALUE;

  PlanningAgenda(SchedulingContext context, PlanInForce plan, boolean splitsLongContacts) {
    this.plan = plan;
    this.splitsLongContacts = splitsLongContacts;
    contacts = context.contacts();
    timing = context.timing();
    endOfRun = contacts.endOfLastContact();
    endOfPlans = endOfRun;
    repairSlots = Math.min(SETTINGS.repairRounds() * context.roundSlots(), endOfRun / 4);
  }

  /** Returns the slot from which the cheap rule decides. */
  long endOfPlans() {
    return endOfPlans;
  }

  /**
   * A burst that is lost in the last moments of a run can't be planned again. So once bursts do get
   * lost, the plans aim to be done a little early, and what is left goes to whoever is behind.
   */
  void leaveTimeForRepairs() {
    endOfPlans = endOfRun - repairSlots;
  }

  void invalidatePlan() {
    validUntil = Long.MIN_VALUE;
  }

  /** Notes a change in who is there or in what they have to send. */
  void noteFleetChange() {
    fleetChanges++;
    invalidatePlan();
  }

  boolean hasFleetChangedSince(PlanRequest request) {
    return request.fleetChanges() != fleetChanges;
  }

  void allowReplanAtOnce() {
    earliestReplanSlot = Long.MIN_VALUE;
  }

  /** Returns the most urgent plan that is needed when this slot is next, if any is. */
  Optional<PlanRequest> next(long nowSlot) {
    long first = pastShortGap(nowSlot);
    if (first >= endOfPlans) {
      return Optional.empty();
    }
    PlannedSlot current = plan.at(first);
    if (current == null) {
      return request(Purpose.FIRST_PLAN, nowSlot, first, endOfWindow(first));
    }
    long nextFrame = nowSlot + timing.frameSlots();
    long soon = Math.max(first, nextFrame);
    PlannedSlot coming = plan.at(soon);
    boolean due = nextFrame >= earliestReplanSlot || soon >= current.request().endSlot();
    if (coming != null && soon < endOfPlans && soon >= validUntil && due) {
      return request(Purpose.REPLAN, nowSlot, soon, coming.request().endSlot());
    }
    long after = pastShortGap(current.request().endSlot());
    return after < endOfPlans && plan.at(after) == null
        ? request(Purpose.NEXT_PASS, nowSlot, after, endOfWindow(after))
        : Optional.empty();
  }

  /** Returns the slots of a request. The last plan of a run meets the demands up to its end. */
  SlotWindow window(PlanRequest request) {
    boolean last = request.endSlot() == endOfPlans;
    long horizonSlots = (last ? endOfRun : request.endSlot()) - request.nowSlot();
    return SlotWindow.of(contacts, request.firstSlot(), request.endSlot(), horizonSlots, last);
  }

  void started(PlanRequest request) {
    // The plan for the next pass builds on this one's, and so is valid only if that is.
    if (request.purpose() != Purpose.NEXT_PASS || validUntil > request.nowSlot()) {
      validUntil = request.endSlot();
    }
  }

  /** Replans come with pauses between them, and in a gap only once the contact is near. */
  void finished(PlanRequest request, long nowSlot) {
    if (request.purpose() != Purpose.NEXT_PASS) {
      long passSlots = contacts.at(Math.max(nowSlot, request.firstSlot())).pass().slots();
      long pause =
          Math.max(
              timing.slotsIn(SETTINGS.leastReplanGapS()), passSlots / SETTINGS.mostReplansAPass());
      earliestReplanSlot = Math.max(nowSlot + pause, request.firstSlot() - pause);
    }
  }

  private Optional<PlanRequest> request(Purpose purpose, long nowSlot, long first, long end) {
    return Optional.of(
        new PlanRequest(purpose, nowSlot, first, Math.min(end, endOfPlans), fleetChanges));
  }

  /** Returns the first slot of a contact from this slot on, or the end if it is too far off. */
  private long pastShortGap(long slot) {
    long first = slot;
    while (first < endOfPlans && contacts.at(first).isGap()) {
      first = contacts.at(first).endSlot();
      if (first - slot > timing.slotsIn(SETTINGS.leadS())) {
        return endOfPlans;
      }
    }
    return first;
  }

  private long endOfWindow(long firstSlot) {
    long end = contacts.at(firstSlot).endSlot();
    while (end < endOfPlans) {
      Contacts.Segment next = contacts.at(end);
      if (next.isGap() || next.endSlot() - firstSlot > SETTINGS.leastWindowSlots()) {
        break;
      }
      end = next.endSlot();
    }
    long partSlots = timing.slotsIn(SETTINGS.constellationWindowS());
    return splitsLongContacts && end - firstSlot > partSlots * 3 / 2 ? firstSlot + partSlots : end;
  }
}
