package evenpass.common.message;

import evenpass.common.fields.Range;
import java.util.List;

/**
 * One terminal's grants in one frame.
 *
 * @param beam the beam whose controller sent it
 * @param terminal the terminal that it is meant for
 * @param session the run of that terminal's agent that it is meant for
 * @param sentMs the controller's clock at sending, in milliseconds from the Unix epoch
 * @param slotMs the length of a slot
 * @param guardUs the part of a slot that stays silent, half of it at each end
 * @param grants the grants, which are none only in the first answer to a CoAP observer
 */
public record GrantMessage(
    String beam,
    String terminal,
    int session,
    long sentMs,
    int slotMs,
    int guardUs,
    List<Grant> grants) {

  /**
   * No grant starts further ahead than this. An agent drops one that does, so a controller that
   * leaves this much time free when it starts can't grant a slot that was granted before.
   */
  public static final int HORIZON_MS = 3000;

  /** The most grants in one message, which then still fits one datagram as CBOR. */
  public static final int MAX_GRANTS = 32;

  /**
   * Checks the values and copies the list.
   *
   * @param beam any id
   * @param terminal any id
   * @param session from 0 to 65535
   * @param sentMs from 0 to the end of the year 9999
   * @param slotMs from 1 to 60,000
   * @param guardUs from 0, and less than a slot
   * @param grants at most {@link #MAX_GRANTS}, none of them beyond the year 9999
   * @throws IllegalArgumentException if a value is out of its range
   */
  public GrantMessage {
    Range.checkSession(session);
    Range.check("sent_ms", sentMs, 0, Range.LAST_MS);
    Range.check("slot_ms", slotMs, 1, 60_000);
    Range.check("guard_us", guardUs, 0, slotMs * 1000L - 1);
    Range.check("the number of grants", grants.size(), 0, MAX_GRANTS);
    grants = List.copyOf(grants);
    for (Grant grant : grants) {
      Range.check("slot", grant.slot(), 0, Range.LAST_MS / slotMs);
    }
  }
}
