package evenpass.agent.session;

import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;

/**
 * Follows a session, and limits what it sends in order to save the battery. The defaults are those
 * of an agent that never sleeps.
 */
public interface SessionPolicy {
  /** Tells whether the agent is out of touch between its sessions. */
  default boolean sleeps() {
    return false;
  }

  default boolean maySendStatus() {
    return true;
  }

  /** Returns the interval that begins with the status that is sent now. */
  default int statusIntervalMs(int usualMs) {
    return usualMs;
  }

  /** Tells whether a grant may delay a routine status, while statuses have this interval. */
  default boolean mayPostponeStatus(int intervalMs) {
    return false;
  }

  /** Tells whether this state ends the quick statuses that settle the clock check. */
  default boolean isSettled(TerminalStatus.State state) {
    return state == TerminalStatus.State.READY;
  }

  /** Returns the largest backlog that a status may report. */
  default long maxReportedBits() {
    return Long.MAX_VALUE;
  }

  /** Notes that a status is sent now, and returns what it says about sleep. */
  default Sleep onStatus(TerminalStatus.State state) {
    return Sleep.NEVER;
  }

  default void onConnected() {}

  default void onReply(ExtendedReply reply, boolean isAccepted) {}

  default void onReceipt(Receipt receipt) {}

  default void onBursts(int count) {}
}
