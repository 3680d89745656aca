package evenpass.controller.plan;

/** The tuning of when and how plans are made. Each value stands with its reason below. */
public record PlannerSettings(
    int leadS,
    int leastWindowSlots,
    int constellationWindowS,
    int quickPlanGrants,
    double leastReplanGapS,
    int mostReplansAPass,
    double leastReplanBits,
    int repairRounds,
    long longestMergeSilenceMs,
    int constellationReplanS,
    double leastBpsHz,
    double energyReserve,
    double energyRemainder,
    double leastBudgetBursts,
    int paceSamples,
    int paceSteps) {
  public static final PlannerSettings DEFAULT =
      new PlannerSettings(
          // A contact is planned this long before it begins, which allows for a slow computer.
          /* leadS= */ 300,
          // Shorter passes are planned several at a time, or they would end before their plans.
          /* leastWindowSlots= */ 100,
          // A long contact is planned in parts, since the other satellites soon outdate a plan.
          /* constellationWindowS= */ 600,
          // Planning this many grants takes several seconds, so a quick plan goes first.
          /* quickPlanGrants= */ 5000,
          // Bursts fail and terminals report a few more bits all the time. Planning again for
          // each would keep the planner busy for the whole pass.
          /* leastReplanGapS= */ 1,
          /* mostReplansAPass= */ 16,
          /* leastReplanBits= */ 256,
          // The end of a run leaves time for this many tries at making up a lost burst.
          /* repairRounds= */ 3,
          // A satellite that is silent for longer may be dead. This allows one merge an orbit.
          /* longestMergeSilenceMs= */ 2 * 3_600_000,
          // The others don't grant just what was expected, and a replan makes up the difference.
          /* constellationReplanS= */ 240,
          // A burst that is sent only to end a wait should still carry something.
          /* leastBpsHz= */ 0.01,
          // This share of a day's energy is kept for the bursts that a limit on waiting needs.
          /* energyReserve= */ 0.1,
          // With less of it left, a terminal would hold a place in every slot and gain little.
          /* energyRemainder= */ 0.005,
          // However thinly its energy is spread, a window gets this many of the smallest bursts.
          /* leastBudgetBursts= */ 4,
          // The coming day's passes are sampled each minute, and summed for each half hour.
          /* paceSamples= */ 1440,
          /* paceSteps= */ 48);
}
