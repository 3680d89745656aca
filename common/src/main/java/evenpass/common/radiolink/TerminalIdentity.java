package evenpass.common.radiolink;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstKey;
import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import evenpass.common.message.MalformedMessageException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Who a terminal is on the radio link: the address that its packets carry in place of its id, and
 * the check that ends each of them. Two ids can have one address, and the check tells them apart.
 */
public final class TerminalIdentity {
  private static final int TAG_BYTES = 8;

  private final String beam;
  private final String id;
  private final int address;
  private final BurstCheck check;

  /** Without a key the check is a checksum, which anyone can forge. */
  public TerminalIdentity(String beam, String id, @Nullable Credential key) {
    this.beam = beam;
    this.id = id;
    address = addressOf(id);
    check = key == null ? BurstCheck.CHECKSUM : new BurstKey(key, "evenpass radio 1", TAG_BYTES);
  }

  public static int addressOf(String id) {
    return ByteBuffer.wrap(Hashes.digest("SHA-256", id)).getInt();
  }

  /** Returns the address in an answer or a burst, unless it is too short to have one. */
  public static OptionalInt addressIn(byte[] packet) {
    return packet.length <= Integer.BYTES
        ? OptionalInt.empty()
        : OptionalInt.of(ByteBuffer.wrap(packet).getInt(1));
  }

  public int address() {
    return address;
  }

  /** Ends a packet with its check, which also covers these numbers although they aren't sent. */
  byte[] seal(PacketWriter out, long... unsent) {
    byte[] body = out.toBytes();
    return out.raw(check.of(context(unsent), body, body.length)).toBytes();
  }

  /** Reads the check that follows the fields, and throws unless it is right. */
  void verify(PacketReader in, byte[] packet, long... unsent) throws MalformedMessageException {
    byte[] expected = check.of(context(unsent), packet, in.position());
    if (!MessageDigest.isEqual(expected, in.raw(check.length()))) {
      throw new MalformedMessageException("it is damaged, replayed, or made with another key");
    }
  }

  private byte[] context(long... unsent) {
    PacketWriter out = new PacketWriter().bytes(beam.getBytes(UTF_8)).bytes(id.getBytes(UTF_8));
    LongStream.of(unsent).forEach(number -> out.fixed(Long.BYTES, number));
    return out.toBytes();
  }
}
