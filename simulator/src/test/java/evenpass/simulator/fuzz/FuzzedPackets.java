package evenpass.simulator.fuzz;

import static evenpass.simulator.endtoend.radio.AgentBench.BEAM;
import static evenpass.simulator.endtoend.radio.AgentBench.ID;
import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.burst.BurstCheck;
import evenpass.common.radiolink.TerminalIdentity;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes packets of the radio link from a fuzzer's input. It adds the right checksums, which a
 * fuzzer would never find, so that wild values get past them.
 */
final class FuzzedPackets {
  static final TerminalIdentity TERMINAL = new TerminalIdentity(BEAM, ID, null);

  private static final int RECEIPT_FLAG = 8;

  private FuzzedPackets() {}

  /** Splits an input into packets with no check, each of which follows a byte with its length. */
  static List<byte[]> split(byte[] input) {
    List<byte[]> packets = new ArrayList<>();
    for (int at = 0; at < input.length && packets.size() < 8; ) {
      int end = Math.min(input.length, at + 1 + Byte.toUnsignedInt(input[at]));
      packets.add(Arrays.copyOfRange(input, at + 1, end));
      at = end;
    }
    return packets;
  }

  static byte[] asBeacon(byte[] fields) {
    return withChecksum(fields, ByteBuffer.allocate(64).put(withLength(BEAM)));
  }

  /** Also sets the address, the session and the time. */
  static byte[] asAnswer(byte[] fields, long run, int session, long sentMs, long queueId) {
    byte[] packet = Arrays.copyOf(fields, Math.max(9, fields.length));
    ByteBuffer.wrap(packet)
        .putInt(1, TERMINAL.address())
        .putShort(5, (short) session)
        .putShort(7, (short) sentMs);
    boolean hasReceipt = (packet[0] & RECEIPT_FLAG) != 0;
    return withChecksum(packet, context(run).putLong(sentMs).putLong(hasReceipt ? queueId : 0));
  }

  /** Also sets the address. */
  static byte[] asBurst(byte[] fields, long run, long slotStartMs) {
    byte[] packet = Arrays.copyOf(fields, Math.max(5, fields.length));
    ByteBuffer.wrap(packet).putInt(1, TERMINAL.address());
    return withChecksum(packet, context(run).putLong(slotStartMs));
  }

  static List<File> inputs(String target) {
    return List.of(new File("src/test/resources/fuzz", target).listFiles());
  }

  private static ByteBuffer context(long run) {
    return ByteBuffer.allocate(64)
        .put(withLength(BEAM))
        .put(withLength(ID))
        .putLong(0)
        .putLong(run);
  }

  private static byte[] withLength(String text) {
    return ((char) text.length() + text).getBytes(UTF_8);
  }

  private static byte[] withChecksum(byte[] fields, ByteBuffer context) {
    byte[] written = new byte[context.position()];
    context.get(0, written);
    byte[] check = BurstCheck.CHECKSUM.of(written, fields, fields.length);
    return ByteBuffer.allocate(fields.length + check.length).put(fields).put(check).array();
  }
}
