package evenpass.controller.schedule.lookahead;

/** Moves the bursts of satisfied terminals to slots where they take less power. */
final class BurstRelocator {
  private static final LookaheadSettings.Trimming SETTINGS = LookaheadSettings.DEFAULT.trimming();

  private BurstRelocator() {}

  /**
   * Tells whether any moved. The bursts that are left behind have less interference, so the plan
   * needs trimming afterwards.
   */
  static boolean relocate(MutablePlan plan) {
    boolean moved = false;
    for (int terminal : plan.snrs().contenders()) {
      Interruption.check();
      if (plan.objective().isSatisfied(terminal)) {
        for (int slot : plan.slotsByTerminal().copyOf(terminal)) {
          moved |= relocate(plan, terminal, slot);
        }
      }
    }
    return moved;
  }

  /** The burst goes first in its new slot, where it is cancelled before it disturbs others. */
  private static boolean relocate(MutablePlan plan, int terminal, int from) {
    int position = plan.bursts(from).positionOf(terminal);
    double leastCost = (1 - SETTINGS.leastSaving()) * cost(plan, terminal, from, position + 1);
    int best = from;
    int[] view = plan.snrs().slots(terminal);
    int step = 1 + view.length / SETTINGS.candidateSlots();
    // Each burst has its own candidates, or all would crowd into the same few slots.
    for (int i = (terminal + from) % step; i < view.length; i += step) {
      SlotBursts others = plan.bursts(view[i]);
      double cost = cost(plan, terminal, view[i], 0);
      if (cost < leastCost && !others.isFull() && others.positionOf(terminal) < 0) {
        leastCost = cost;
        best = view[i];
      }
    }
    if (best == from) {
      return false;
    }
    double backoffDb = plan.bursts(from).backoffDb(position);
    plan.draft(from).remove(position);
    plan.draft(best).insert(0, terminal, plan.snrs().snr(best, terminal), backoffDb);
    boolean moved = plan.keepIfHarmless();
    if (moved) {
      PowerTrimmer.turnDown(plan, best, 0);
    }
    return moved;
  }

  /** Returns the power for each unit of SINR, under the bursts of a slot from a position on. */
  private static double cost(MutablePlan plan, int terminal, int slot, int firstInterferer) {
    SlotBursts bursts = plan.bursts(slot);
    double noise = 1;
    for (int position = firstInterferer; position < bursts.size(); position++) {
      noise += bursts.snr(position);
    }
    return noise / plan.snrs().snr(slot, terminal);
  }
}
