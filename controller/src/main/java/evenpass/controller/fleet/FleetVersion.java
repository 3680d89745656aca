package evenpass.controller.fleet;

import java.util.function.Predicate;

/** Counts the changes to the fleet, other than to its backlogs, that make a plan out of date. */
public final class FleetVersion {
  private Predicate<SchedulingState> isUnplanned = terminal -> false;
  private long number;

  public long number() {
    return number;
  }

  /** Says which terminals no plan counts on, so that their changes don't count. */
  public void ignore(Predicate<SchedulingState> unplanned) {
    isUnplanned = unplanned;
  }

  void noteChange(SchedulingState terminal) {
    number += isUnplanned.test(terminal) ? 0 : 1;
  }

  /** Makes a change to a terminal, which counts if it takes it into the plans or out of them. */
  void watch(SchedulingState terminal, Runnable change) {
    boolean wasUnplanned = isUnplanned.test(terminal);
    change.run();
    number += wasUnplanned == isUnplanned.test(terminal) ? 0 : 1;
  }
}
