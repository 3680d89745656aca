package evenpass.common.radiolink;

import evenpass.common.message.Grant;
import evenpass.common.message.Reply;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Receipt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a satellite has for one terminal, in one packet.
 *
 * @param session that of the agent it is meant for, or {@link #ANY_SESSION}
 * @param sentMs when its first bit left, by the controller's clock
 * @param reply null unless it answers a status
 * @param grants with no timing advance or Doppler shift, which the terminal works out
 */
public record Answer(
    int session,
    long sentMs,
    @Nullable StatusReply reply,
    @Nullable Receipt receipt,
    List<Grant> grants) {
  /** The grants for a terminal that has not been heard yet are for whichever agent it has. */
  public static final int ANY_SESSION = 0;

  /** What an answer with a grant and one with a receipt usually take together. */
  public static final int GRANT_AND_RECEIPT_BYTES = 52;

  /** What the controller makes of a status. The appointments are none unless they are due. */
  public record StatusReply(
      Reply.Verdict verdict, Obstacle obstacle, List<Appointment> appointments) {}
}
