package evenpass.common.wire;

import org.jspecify.annotations.Nullable;

/** Whether an agent sleeps. The order of the constants is their code on the wire. */
public enum Sleep {
  /** It stays in touch. */
  NEVER,
  /**
   * It sleeps between its appointments, so the state {@code leaving} means that it goes to sleep.
   */
  SLEEPS,
  /** It sleeps, and asks for new appointments. */
  ASKS;

  /** The most time between two statuses that a busy sleeper states. */
  public static final int BUSY_INTERVAL_MS = 60_000;

  /** The least backlog of a busy sleeper. */
  public static final long BUSY_BITS = 65_536;

  /**
   * Tells whether a sleeper with this backlog is busy. A busy one stays awake while it is in view,
   * and is planned for. Any other wakes for a few seconds, and is served at once.
   *
   * @param backlogBits null if there is always more
   */
  public static boolean isBusy(@Nullable Long backlogBits) {
    return backlogBits == null || backlogBits >= BUSY_BITS;
  }
}
