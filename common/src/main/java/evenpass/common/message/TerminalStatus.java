package evenpass.common.message;

import evenpass.common.fields.Range;
import org.jspecify.annotations.Nullable;

/**
 * What an agent tells the controller. The first one is its hello.
 *
 * @param session a random number that the agent draws when it starts
 * @param sentMs the agent's clock at sending, in milliseconds from the Unix epoch, which the reply
 *     echoes
 * @param intervalMs the most time until its next status
 * @param state whether it takes grants, or why not
 * @param maxPowerDbm the device's own limit, or null if it has none
 * @param backlogBits what the radio has waiting beyond its armed bursts, or null if unknown
 * @param limitedBursts how many bursts went out below their cap, at the device's limit
 * @param lateGrants how many grants came too late
 * @param droppedGrants how many were dropped for any other reason
 */
public record TerminalStatus(
    int session,
    long sentMs,
    int intervalMs,
    State state,
    @Nullable Double maxPowerDbm,
    @Nullable Long backlogBits,
    long limitedBursts,
    long lateGrants,
    long droppedGrants) {

  /** Short enough that a restarted controller knows its fleet by the time that it may grant. */
  public static final int DEFAULT_INTERVAL_MS = 3000;

  /** Whether an agent takes grants. The order of the constants is their code on the wire. */
  public enum State {
    /** It takes grants. */
    READY,
    /** It has not heard enough from the controller, or not lately. */
    CONNECTING,
    /** Its clock and the controller's disagree. */
    CLOCK,
    /** Its radio has failed. */
    RADIO,
    /** The controller does not accept it, or serves another beam. */
    REFUSED,
    /** It is stopping. */
    LEAVING
  }

  /**
   * Checks the values.
   *
   * @param session from 0 to 65535
   * @param sentMs from 0 to the end of the year 9999
   * @param intervalMs from 100 to 3,600,000
   * @param state any
   * @param maxPowerDbm null, or from -200 to 200
   * @param backlogBits null, or 0 or more
   * @param limitedBursts a count since the agent's start
   * @param lateGrants likewise
   * @param droppedGrants likewise
   * @throws IllegalArgumentException if a value is out of its range
   */
  public TerminalStatus {
    Range.checkSession(session);
    Range.check("sent_ms", sentMs, 0, Range.LAST_MS);
    Range.check("interval_ms", intervalMs, 100, 3_600_000);
    if (maxPowerDbm != null) {
      Range.checkPower("max_power_dbm", maxPowerDbm);
    }
    if (backlogBits != null) {
      Range.check("backlog_bits", backlogBits, 0, Long.MAX_VALUE);
    }
  }
}
