package evenpass.controller.fleet;

import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;

/**
 * A status as it was recorded.
 *
 * @param heardMs when it arrived, by the steady clock
 * @param aheadMs how far the time in it was ahead of ours when it arrived
 * @param replacedSession the session of the agent that held this id before
 */
public record LastStatus(ExtendedStatus extended, long heardMs, long aheadMs, int replacedSession) {
  static final int NO_SESSION = -1;

  /** How many of its own intervals an agent may go unheard before it counts as gone. */
  private static final double INTERVALS_UNTIL_GONE = 3.5;

  /** After this many intervals unheard, an agent no longer keeps another from its id. */
  private static final double INTERVALS_UNTIL_YIELDING = 1.25;

  public TerminalStatus status() {
    return extended.status();
  }

  public int session() {
    return status().session();
  }

  /** Tells whether the agent sleeps between its calls. */
  public boolean sleeps() {
    return extended.sleep() != Sleep.NEVER;
  }

  /** Tells whether the agent still counts as in touch. */
  public boolean isCurrent(long nowMs) {
    return status().state() != TerminalStatus.State.LEAVING && nowMs <= currentUntilMs();
  }

  public long currentUntilMs() {
    return heardMs + (long) (INTERVALS_UNTIL_GONE * status().intervalMs());
  }

  public boolean isReady(long nowMs) {
    return status().state() == TerminalStatus.State.READY && isCurrent(nowMs);
  }

  /** Returns the time of day at which it arrived, by our clock. */
  public long arrivedWallMs() {
    return status().sentMs() - aheadMs;
  }

  /** The shorter interval counts, so that one stray status can't hold an id for an hour. */
  boolean keepsOut(TerminalStatus other, long nowMs) {
    int intervalMs = Math.min(status().intervalMs(), other.intervalMs());
    return other.session() == replacedSession
        && (double) (nowMs - heardMs) <= INTERVALS_UNTIL_YIELDING * intervalMs;
  }

  LastStatus lapsed() {
    return new LastStatus(extended, Long.MIN_VALUE / 2, aheadMs, NO_SESSION);
  }
}
