package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.AirtimePace;
import evenpass.controller.plan.EnergyPace;
import evenpass.controller.plan.PlanningProblem;
import java.util.Arrays;

/**
 * Tracks each terminal's energy under a plan, in units of one of its bursts at full power, and the
 * number of its bursts, which a duty cycle limits.
 */
final class EnergyBudgets {
  /** Sums drift as bursts come and go, and the dispatcher's must not come out above the limit. */
  private static final double CAUTION = 1 - 1e-6;

  private final double[] budgets;
  private final double[] used;
  private final int[] burstBudgets;
  private final int[] usedBursts;

  EnergyBudgets(PlanningProblem problem, int[] contenders) {
    budgets = new double[problem.terminals()];
    used = new double[problem.terminals()];
    Arrays.fill(budgets, Double.POSITIVE_INFINITY);
    burstBudgets = new int[problem.terminals()];
    usedBursts = new int[problem.terminals()];
    Arrays.fill(burstBudgets, Integer.MAX_VALUE);
    AirtimePace airtime = new AirtimePace(problem.context(), problem.maxWaitSlots());
    Arrays.stream(contenders)
        .filter(t -> problem.terminal(t).airtime().isLimited())
        .forEach(t -> burstBudgets[t] = airtime.budget(problem, t));
    int[] limited =
        Arrays.stream(contenders).filter(t -> problem.terminal(t).energy().isLimited()).toArray();
    if (limited.length > 0) {
      EnergyPace pace = new EnergyPace(problem);
      for (int terminal : limited) {
        budgets[terminal] = CAUTION * pace.budget(terminal);
      }
    }
  }

  boolean limitsAnyone() {
    return Arrays.stream(budgets).anyMatch(Double::isFinite)
        || Arrays.stream(burstBudgets).anyMatch(bursts -> bursts < Integer.MAX_VALUE);
  }

  static double energy(double backoffDb) {
    return FastMath.toRatio(-backoffDb);
  }

  double budget(int terminal) {
    return budgets[terminal];
  }

  int burstBudget(int terminal) {
    return burstBudgets[terminal];
  }

  boolean hasTooManyBursts(int terminal) {
    return usedBursts[terminal] > burstBudgets[terminal];
  }

  /** Returns by how much a terminal is over its budget, or less than 0 if it has some left. */
  double excess(int terminal) {
    return used[terminal] - budgets[terminal];
  }

  /** Returns the backoff at which so many bursts use up a terminal's budget. */
  double evenBackoffDb(int terminal, double bursts) {
    return bursts <= budgets[terminal]
        ? 0
        : FastMath.toDb(bursts / Math.max(budgets[terminal], 1e-30));
  }

  /** Follows the replacement of one slot's bursts. */
  void replace(SlotBursts before, SlotBursts after) {
    for (int position = 0; position < Math.max(before.size(), after.size()); position++) {
      boolean inBefore = position < before.size();
      boolean inAfter = position < after.size();
      if (inBefore
          && inAfter
          && before.terminal(position) == after.terminal(position)
          && before.backoffDb(position) == after.backoffDb(position)) {
        continue;
      }
      if (inBefore) {
        usedBursts[before.terminal(position)]--;
        used[before.terminal(position)] -= energy(before.backoffDb(position));
      }
      if (inAfter) {
        usedBursts[after.terminal(position)]++;
        used[after.terminal(position)] += energy(after.backoffDb(position));
      }
    }
  }

  /** Tells whether any terminal in this slot is over a budget by more than rounding error. */
  boolean isExceededIn(SlotBursts bursts) {
    for (int position = 0; position < bursts.size(); position++) {
      if (isExceededBy(bursts.terminal(position)) || hasTooManyBursts(bursts.terminal(position))) {
        return true;
      }
    }
    return false;
  }

  boolean isExceededBy(int terminal) {
    return excess(terminal) > 1e-9 * budgets[terminal];
  }
}
