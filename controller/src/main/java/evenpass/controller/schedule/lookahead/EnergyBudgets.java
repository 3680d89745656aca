package evenpass.controller.schedule.lookahead;

/** Tracks each terminal's energy under a plan, in units of one of its bursts at full power. */
final class EnergyBudgets {
  /** Sums drift as bursts come and go, and the dispatcher's must not come out above the limit. */
  private static final double CAUTION = 1 - 1e-6;

  private final double[] budgets;
  private final double[] used;

  EnergyBudgets(LimitedOutlook outlook, int[] contenders) {
    budgets = new double[outlook.terminals()];
    used = new double[outlook.terminals()];
    for (int terminal : contenders) {
      budgets[terminal] = CAUTION * outlook.energyBudget(terminal);
    }
  }

  static double energy(double backoffDb) {
    return FastMath.toRatio(-backoffDb);
  }

  double budget(int terminal) {
    return budgets[terminal];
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
        used[before.terminal(position)] -= energy(before.backoffDb(position));
      }
      if (inAfter) {
        used[after.terminal(position)] += energy(after.backoffDb(position));
      }
    }
  }

  /** Tells whether any terminal in this slot is over its budget by more than rounding error. */
  boolean isExceededIn(SlotBursts bursts) {
    for (int position = 0; position < bursts.size(); position++) {
      if (isExceededBy(bursts.terminal(position))) {
        return true;
      }
    }
    return false;
  }

  boolean isExceededBy(int terminal) {
    return excess(terminal) > 1e-9 * budgets[terminal];
  }
}
