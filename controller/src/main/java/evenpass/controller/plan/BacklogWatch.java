package evenpass.controller.plan;

import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.FleetIndex;
import evenpass.controller.fleet.SchedulingState;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** Compares the backlogs with those that the latest plan knew. */
final class BacklogWatch {

  private final SchedulingState[] terminals;
  private final FleetIndex index;
  private final Predicate<SchedulingState> isUnplanned;

  /** By terminal, the backlog that the plan knew, less what has been granted since. */
  private final double[] knownBits;

  /** The terminals that had data for any plan of this pass. */
  private final BitSet plannedFor = new BitSet();

  /** What has become of the backlogs since the plan. */
  enum Growth {
    NONE,
    /** The new data can wait for spare room or the next plan. */
    SLIGHT,
    NEEDS_A_PLAN
  }

  BacklogWatch(Fleet fleet, Predicate<SchedulingState> isUnplanned) {
    this.isUnplanned = isUnplanned;
    terminals = fleet.terminals();
    index = fleet.index();
    knownBits = new double[terminals.length];
  }

  /** Notes that a plan is being made from the backlogs as they are now. */
  void planned(boolean newPass) {
    if (newPass) {
      plannedFor.clear();
    }
    for (int t = 0; t < terminals.length; t++) {
      knownBits[t] = bitsToPlan(t);
      plannedFor.set(t, plannedFor.get(t) || knownBits[t] > 0);
    }
  }

  /** A terminal that is out of view can't be served yet, so its new data waits until it rises. */
  Growth check(IntPredicate inView) {
    Growth growth = Growth.NONE;
    for (int t = 0; t < terminals.length; t++) {
      double bits = bitsToPlan(t);
      if (Double.isInfinite(knownBits[t]) && Double.isFinite(bits) && bits > 0) {
        // The plan took the backlog to be endless, and may have put it off to a later pass.
        return Growth.NEEDS_A_PLAN;
      }
      knownBits[t] = Math.max(0, Math.min(knownBits[t], bits));
      if (bits > knownBits[t] && inView.test(t)) {
        if (!plannedFor.get(t)
            || bits - knownBits[t] >= PlannerSettings.DEFAULT.leastReplanBits()) {
          return Growth.NEEDS_A_PLAN;
        }
        growth = Growth.SLIGHT;
      }
    }
    return growth;
  }

  private double bitsToPlan(int terminal) {
    double bits = index.backlogBits(terminal);
    // Most backlogs are empty or endless, and then the terminal's state need not be read.
    return bits > 0 && Double.isFinite(bits) && isUnplanned.test(terminals[terminal]) ? 0 : bits;
  }
}
