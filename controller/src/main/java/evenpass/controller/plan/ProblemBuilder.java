package evenpass.controller.plan;

import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.schedule.Pick;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What the slot thread copies for a planning job. The planner's thread builds the problem from it,
 * which takes far longer than the copying.
 *
 * @param copies the terminals as they are now
 * @param before the slots from now until the window
 * @param planned the plan in force, from now until the end of the window
 */
record ProblemBuilder(
    SchedulingContext context,
    SchedulingState[] copies,
    SlotWindow before,
    SlotWindow window,
    List<List<Pick>> planned,
    OptionalLong maxWaitSlots,
    Map<Integer, Long> otherSatellites) {
  /** Lets the slots before the window go by as planned. It changes the copies: call it once. */
  PlanningProblem build() {
    PlanningProblem earlier = problem(before, planned);
    for (int slot = 0; slot < before.slots(); slot++) {
      if (maxWaitSlots.isPresent() && !before.segments()[slot].isGap()) {
        countWaits(earlier, slot);
      }
      grant(earlier, slot);
    }
    for (SchedulingState state : copies) {
      state.energy().update(context.startMs(window.firstSlot()));
      state.airtime().update(context.startMs(window.firstSlot()));
    }
    return problem(window, planned.subList(before.slots(), planned.size()));
  }

  private void countWaits(PlanningProblem earlier, int slot) {
    for (int t = 0; t < copies.length; t++) {
      copies[t].waiting().count(copies[t].mayBeWaiting() && earlier.inView(slot, t) ? 1 : 0);
    }
  }

  private void grant(PlanningProblem earlier, int slot) {
    List<Pick> picks = planned.get(slot);
    long[] bits = earlier.payloadBits(slot, picks);
    for (int i = 0; i < bits.length; i++) {
      SchedulingState state = copies[picks.get(i).terminal()];
      state.grant(bits[i]);
      context.chargeAirtime(state, before.firstSlot() + slot);
      if (state.energy().isLimited()) {
        context.charge(state, before.firstSlot() + slot, earlier.backoffDb(picks.get(i)));
      }
    }
  }

  private PlanningProblem problem(SlotWindow slots, List<List<Pick>> picks) {
    return new PlanningProblem(context, copies, slots, picks, maxWaitSlots, otherSatellites);
  }
}
