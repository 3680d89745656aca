package evenpass.common.wire;

import evenpass.common.fields.Range;
import org.jspecify.annotations.Nullable;

/**
 * What an agent tells the controller about its message queue. The size of the backlog is in the
 * status itself.
 *
 * @param id a random number that tells this queue's message numbers from another's
 * @param lowestNumber no message with a lower number will be sent again
 * @param overheadBits what each burst spends on framing, of which the backlog counts one
 * @param urgentBits the part of the backlog that is urgent, with its framing
 * @param expiresInS the time until the first waiting message expires, or null if none does
 * @param hasChecksum whether its bursts end with a checksum, which takes the place of a tag
 */
public record QueueStatus(
    long id,
    long lowestNumber,
    int overheadBits,
    long urgentBits,
    @Nullable Long expiresInS,
    boolean hasChecksum) {
  public QueueStatus {
    Range.check("the queue's id", id, 0, Long.MAX_VALUE);
    Range.checkUnsignedInt("lowest_number", lowestNumber);
    Range.check("overhead_bits", overheadBits, 0, 0xffff);
    Range.check("urgent_bits", urgentBits, 0, Long.MAX_VALUE);
    if (expiresInS != null) {
      Range.checkUnsignedInt("expires_in_s", expiresInS);
    }
  }
}
