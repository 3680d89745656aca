package evenpass.controller.plan;

import evenpass.controller.schedule.Pick;
import java.util.List;
import java.util.Optional;

/** Where the dispatcher gets each slot's picks from. It never makes the caller wait. */
public interface PickSource {
  /** Says which slot is to be decided next. */
  default void prepare(long nextSlot) {}

  /** Says that something has gone other than planned. */
  default void invalidatePlan() {}

  /** Says that a terminal which can be heard has lost a burst. */
  default void noteLoss() {}

  /** Drops what has been planned, and stops work on more. */
  default void forget() {}

  /** Returns how many planning jobs have failed since the last call. */
  default int takeFailedPlans() {
    return 0;
  }

  /** Tells whether nothing is being worked out. */
  default boolean isIdle() {
    return true;
  }

  /**
   * Returns the first slot after this one in which a terminal is planned to send, or the largest
   * long.
   */
  default long nextPlannedSlot(int terminal, long slot) {
    return Long.MAX_VALUE;
  }

  /** Returns the picks for the window's one slot, unless there are none to be had. */
  Optional<List<Pick>> picks(long slot, ForecastOutlook now);
}
