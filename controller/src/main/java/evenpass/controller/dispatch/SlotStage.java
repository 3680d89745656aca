package evenpass.controller.dispatch;

import java.util.List;

/**
 * One step in filling a slot. To grant slots for a new reason, add a {@link GrantReason} and a
 * stage, and put the stage in the list that {@link Dispatcher} makes.
 */
interface SlotStage {
  /** Is called before the first slot of each frame. */
  default void beginFrame() {}

  /** Adds this stage's bursts to those of the stages before it. */
  void fill(SlotGrid grid);

  /** Is told what the slot has come to, before its bursts are booked. */
  default void finished(SlotGrid grid, List<FittedBurst> bursts) {}
}
