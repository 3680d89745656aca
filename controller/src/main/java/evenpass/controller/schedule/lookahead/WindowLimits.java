package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.PlanningProblem;
import org.jspecify.annotations.Nullable;

/**
 * A window's limits: the problem has the one on waiting, and the budgets those on energy and
 * airtime.
 */
record WindowLimits(PlanningProblem problem, EnergyBudgets budgets) {
  /** Returns the limits of a problem, or null if none applies to its contenders. */
  static @Nullable WindowLimits of(PlanningProblem problem, SearchInput input) {
    EnergyBudgets budgets = new EnergyBudgets(problem, input.contenders());
    return budgets.limitsAnyone() || problem.maxWaitSlots().isPresent()
        ? new WindowLimits(problem, budgets)
        : null;
  }
}
