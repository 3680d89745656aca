package evenpass.simulator.air;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.Fragment;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.StatusBurst;
import java.util.List;

/** Divides the bytes of a burst on the radio link into those of messages and the rest. */
public record BurstBytes(int statusBytes, int controlBytes) {
  /** The control bytes are the status and the framing of the messages' pieces. */
  public static BurstBytes of(byte[] burst) {
    try {
      byte[] messages = StatusBurst.readUnchecked(burst).messages();
      List<Fragment> pieces =
          messages.length == 0 ? List.of() : new BurstFormat(0, BurstCheck.NONE).read(messages, 0);
      int ownBytes = pieces.stream().mapToInt(piece -> piece.data().length).sum();
      return new BurstBytes(burst.length - messages.length, burst.length - ownBytes);
    } catch (MalformedMessageException e) {
      return new BurstBytes(burst.length, burst.length);
    }
  }
}
