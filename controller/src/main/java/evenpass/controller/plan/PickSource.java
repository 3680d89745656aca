package evenpass.controller.plan;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;
import java.util.Optional;

/** Where the dispatcher gets each slot's picks from. It never makes the caller wait. */
public interface PickSource {
  /**
   * The picks for a slot.
   *
   * @param size the cheap rule tops the slot up to this many bursts
   * @param endsRun whether the run ends so soon that a burst which is lost can't be made up
   */
  record Choice(List<Pick> picks, int size, boolean endsRun) {}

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

  /** Returns a terminal's first planned slot after this one, or the largest long. */
  default long nextPlannedSlot(int terminal, long slot) {
    return Long.MAX_VALUE;
  }

  /** Returns the picks for the outlook's one slot, unless there are none to be had. */
  Optional<Choice> picks(long slot, Outlook now);
}
