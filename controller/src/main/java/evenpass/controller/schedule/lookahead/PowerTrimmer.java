package evenpass.controller.schedule.lookahead;

/** Takes out the bursts and the power that buy no useful bit. */
final class PowerTrimmer {
  private static final LookaheadSettings.Trimming SETTINGS = LookaheadSettings.DEFAULT.trimming();

  private PowerTrimmer() {}

  static void trim(MutablePlan plan) {
    boolean trimmed = true;
    for (int round = 0; round < SETTINGS.maxRounds() && trimmed; round++) {
      trimmed = false;
      for (int slot = 0; slot < plan.slots(); slot++) {
        Interruption.check();
        for (int position = plan.bursts(slot).size() - 1; position >= 0; position--) {
          trimmed |= remove(plan, slot, position) || turnDown(plan, slot, position);
        }
      }
    }
  }

  private static boolean remove(MutablePlan plan, int slot, int position) {
    plan.draft(slot).remove(position);
    if (plan.bursts(slot).bits(position) == 0) {
      plan.keep();
      return true;
    }
    return plan.keepIfHarmless();
  }

  /** Finds the largest harmless backoff by bisection. */
  static boolean turnDown(MutablePlan plan, int slot, int position) {
    double stepDb = plan.input().rates().model().powerStepDb();
    if (!turnDown(plan, slot, position, stepDb)) {
      return false;
    }
    long mostSteps = (long) (SETTINGS.largestTrimDb() / stepDb);
    for (long steps = Long.highestOneBit(mostSteps); steps > 0; steps /= 2) {
      turnDown(plan, slot, position, (double) steps * stepDb);
    }
    return true;
  }

  private static boolean turnDown(MutablePlan plan, int slot, int position, double byDb) {
    return plan.draftBackoff(slot, position, byDb) && plan.keepIfHarmless();
  }
}
