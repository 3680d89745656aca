package evenpass.controller.schedule.lookahead;

import evenpass.controller.fleet.Wait;
import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.schedule.Pick;
import evenpass.controller.visibility.ViewIntervals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Tracks by how much the waits between each terminal's bursts in a plan exceed the limit. */
final class PlannedWaits {
  private final int slots;
  private final long limitSlots;

  private final ViewIntervals[] views;

  private final long[] waitedSlots;
  private final long[] leastBits;

  /** By terminal, the limit on the wait with which it ends the window. */
  private final long[] lastLimitSlots;

  /** By terminal, the slots in which it has a burst that carries enough to count. */
  private final BitSet[] served;

  private final long[] excessSlots;
  private long totalExcessSlots;

  /** Starts with no bursts. The baseline decides how long each terminal's last wait may be. */
  PlannedWaits(PlanningProblem problem, int[] contenders, List<List<Pick>> baseline) {
    slots = problem.slots();
    limitSlots = problem.maxWaitSlots().orElseThrow();
    views = new ViewIntervals[problem.terminals()];
    waitedSlots = new long[problem.terminals()];
    leastBits = new long[problem.terminals()];
    lastLimitSlots = new long[problem.terminals()];
    served = new BitSet[problem.terminals()];
    excessSlots = new long[problem.terminals()];
    Arrays.fill(lastLimitSlots, problem.endsRun() ? limitSlots : Wait.limitAtSetting(limitSlots));
    if (!problem.endsRun()) {
      staggerLastLimits(problem, contenders, baseline);
    }
    for (int terminal : contenders) {
      Interruption.check();
      views[terminal] = problem.viewIntervals(terminal);
      waitedSlots[terminal] = Math.min(limitSlots, problem.waitedSlots(terminal));
      leastBits[terminal] = problem.leastBits(terminal);
      served[terminal] = new BitSet();
      excessSlots[terminal] = excess(terminal, -1, slots);
      totalExcessSlots += excessSlots[terminal];
    }
  }

  long limitSlots() {
    return limitSlots;
  }

  long totalExcessSlots() {
    return totalExcessSlots;
  }

  boolean waitsTooLong(int terminal) {
    return excessSlots[terminal] > 0;
  }

  /** Follows the replacement of one slot's bursts. Doing so a second time undoes it. */
  void toggle(int slot, SlotBursts before, SlotBursts after) {
    toggleMissing(slot, before, after);
    toggleMissing(slot, after, before);
  }

  private void toggleMissing(int slot, SlotBursts some, SlotBursts others) {
    for (int position = 0; position < some.size(); position++) {
      int terminal = some.terminal(position);
      if (some.bits(position) >= leastBits[terminal]) {
        int other = others.positionOf(terminal);
        if (other < 0 || others.bits(other) < leastBits[terminal]) {
          toggle(terminal, slot);
        }
      }
    }
  }

  private void toggle(int terminal, int slot) {
    BitSet own = served[terminal];
    int previous = own.previousSetBit(slot - 1);
    int found = own.nextSetBit(slot + 1);
    int next = found < 0 ? slots : found;
    long saved =
        excess(terminal, previous, next)
            - excess(terminal, previous, slot)
            - excess(terminal, slot, next);
    long more = own.get(slot) ? saved : -saved;
    own.flip(slot);
    excessSlots[terminal] += more;
    totalExcessSlots += more;
  }

  /** Returns the excess of the wait between two slots, which may lie just outside the window. */
  private long excess(int terminal, int from, int to) {
    long wait = from < 0 ? waitedSlots[terminal] : 0;
    ViewIntervals own = views[terminal];
    for (int i = 0; i < own.count(); i++) {
      wait += Math.max(0, Math.min(to, own.setSlot(i)) - Math.max(from + 1, own.riseSlot(i)));
    }
    return Math.max(0, wait - (to == slots ? lastLimitSlots[terminal] : limitSlots));
  }

  /**
   * Those who stay in view must not all come due in the next window's first slots. They are given
   * turns there, in the order of their last bursts in the baseline.
   */
  private void staggerLastLimits(
      PlanningProblem problem, int[] contenders, List<List<Pick>> baseline) {
    long[] lastSlots = new long[problem.terminals()];
    for (int terminal : contenders) {
      lastSlots[terminal] = -1 - problem.waitedSlots(terminal);
    }
    for (int slot = 0; slot < slots; slot++) {
      for (Pick pick : baseline.get(slot)) {
        lastSlots[pick.terminal()] = slot;
      }
    }
    List<Integer> staying =
        Arrays.stream(contenders)
            .filter(terminal -> problem.inView(slots, terminal))
            .boxed()
            .sorted(Comparator.comparingLong(terminal -> lastSlots[terminal]))
            .toList();
    for (int turn = 0; turn < staying.size(); turn++) {
      lastLimitSlots[staying.get(turn)] = Math.max(0, limitSlots - turn / problem.nSic());
    }
  }
}
