package evenpass.agent.session;

import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Obstacle;

/**
 * One unbroken time in touch with the controller. It has a number of its own and begins with no
 * trust in the clock, so nothing from before a restart or a sleep is ever obeyed.
 */
public interface Session {
  /** Checks the time, and then handles an event. Call {@link #sendStatusIfDue} afterwards. */
  void handle(Runnable event);

  void sendStatusIfDue();

  /** Disarms the radio. The session is of no use afterwards. */
  void end(boolean saysGoodbye);

  /** Returns how long nothing is due. */
  long idleMs();

  TerminalStatus.State state();

  /** Returns what keeps the terminal from being served, as the controller last stated it. */
  Obstacle obstacle();

  Uplink uplink();

  boolean hasArmedBursts();

  /** Tells whether listening alone has shown that no satellite is there. */
  default boolean isOutOfReach() {
    return false;
  }

  /** Returns for how long a crowd makes it better to sleep than to wait, which is usually 0. */
  default long backOffMs() {
    return 0;
  }
}
