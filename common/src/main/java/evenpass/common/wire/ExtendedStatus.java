package evenpass.common.wire;

import evenpass.common.message.TerminalStatus;
import org.jspecify.annotations.Nullable;

/**
 * A terminal's status with all its fields.
 *
 * @param queue null if the agent has no message queue
 * @param isClockUndecided whether it is still connecting because the link's delay leaves open if
 *     the clocks agree
 * @param airtimeLeftMs for how long its duty cycle still lets it send, beyond the bursts that it
 *     has armed, or null if it keeps none
 */
public record ExtendedStatus(
    TerminalStatus status,
    @Nullable QueueStatus queue,
    Sleep sleep,
    boolean isClockUndecided,
    @Nullable Long airtimeLeftMs) {
  /** Makes the status of an agent that keeps no duty cycle. */
  public ExtendedStatus(
      TerminalStatus status, @Nullable QueueStatus queue, Sleep sleep, boolean isClockUndecided) {
    this(status, queue, sleep, isClockUndecided, null);
  }

  /** Makes the status of an agent that has no queue and never sleeps. */
  public ExtendedStatus(TerminalStatus status) {
    this(status, null, Sleep.NEVER, false);
  }
}
