package evenpass.controller.plan;

/**
 * The slots that a job is to plan, and why.
 *
 * @param nowSlot the slot that was next when the plan was asked for
 * @param fleetChanges how many changes in the fleet and its backlogs there had been by then
 */
record PlanRequest(Purpose purpose, long nowSlot, long firstSlot, long endSlot, long fleetChanges) {
  /** What a plan is for, the most urgent first. */
  enum Purpose {
    /** The slot that is granted next has no plan. */
    FIRST_PLAN,
    /** The plan in force was made before something changed. */
    REPLAN,
    /** The plan in force is valid, and the pass after it has none. */
    NEXT_PASS
  }

  int slots() {
    return (int) (endSlot - firstSlot);
  }
}
