package evenpass.common.message;

import evenpass.common.fields.Range;

/**
 * The controller's answer to a status. The round trip lets the agent compare the two clocks.
 *
 * @param beam the beam that the controller serves
 * @param session the session of the status
 * @param echoMs the {@code sentMs} of the status
 * @param sentMs the controller's clock at sending, in milliseconds from the Unix epoch
 * @param verdict whether the controller accepts the agent
 */
public record Reply(String beam, int session, long echoMs, long sentMs, Verdict verdict) {
  /** What the controller makes of an agent. The order of the constants is their code. */
  public enum Verdict {
    /** It is scheduled while it is ready. */
    ACCEPTED,
    /** Its id is not in the roster. */
    UNKNOWN,
    /** An agent that started later uses the same id. */
    DUPLICATE
  }

  /**
   * Checks the values.
   *
   * @param beam any id
   * @param session from 0 to 65535
   * @param echoMs from 0 to the end of the year 9999
   * @param sentMs from 0 to the end of the year 9999
   * @param verdict any
   * @throws IllegalArgumentException if a value is out of its range
   */
  public Reply {
    Range.checkSession(session);
    Range.check("echo_ms", echoMs, 0, Range.LAST_MS);
    Range.check("sent_ms", sentMs, 0, Range.LAST_MS);
  }
}
