package evenpass.common.burst;

import evenpass.common.message.MalformedMessageException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;

/** Writes and reads the bursts of one queue id. docs/protocol.md has the layout. */
public record BurstFormat(long queueId, BurstCheck check) {
  public static final int MAX_MESSAGE_BYTES = 65_536;

  /** A larger burst is filled only this far, which bounds every buffer on its way. */
  public static final int MAX_BURST_BYTES = 131_072;

  public static final int FRAGMENT_HEADER_BYTES = 4;
  public static final int MAX_FRAGMENTS = 0xfff;

  /** The numbers of a burst's messages differ by less than this. */
  public static final int NUMBER_WINDOW = 1 << 14;

  /** A message's number fits 32 bits, and so does the one after it. */
  public static final long LAST_NUMBER = 0xffff_fffeL;

  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 8;
  private static final int LAST_BIT = 1 << 17;
  private static final int NUMBER_SHIFT = 18;

  /** Returns the bytes that a burst takes before it holds any message. */
  public int headerBytes() {
    return HEADER_BYTES + check.length();
  }

  /** Returns a burst of these fragments, of which only the first may begin inside its message. */
  public byte[] write(List<Fragment> fragments, long slotStartMs) {
    long base = fragments.stream().mapToLong(Fragment::number).min().orElse(0);
    int length = fragments.stream().mapToInt(f -> FRAGMENT_HEADER_BYTES + f.data().length).sum();
    ByteBuffer out = ByteBuffer.allocate(headerBytes() + length);
    out.putShort((short) (VERSION << 12 | fragments.size()));
    out.putShort((short) (fragments.isEmpty() ? 0 : fragments.get(0).offset()));
    out.putInt((int) base);
    for (Fragment fragment : fragments) {
      int distance = (int) (fragment.number() - base);
      out.putInt(
          distance << NUMBER_SHIFT | (fragment.isLast() ? LAST_BIT : 0) | fragment.data().length);
      out.put(fragment.data());
    }
    out.put(check.of(context(slotStartMs), out.array(), out.position()));
    return out.array();
  }

  /** Returns the fragments of a burst. Whatever follows its end is padding. */
  public List<Fragment> read(byte[] burst, long slotStartMs) throws MalformedMessageException {
    ByteBuffer in = ByteBuffer.wrap(burst);
    try {
      List<Fragment> fragments = readFragments(in);
      byte[] expected = check.of(context(slotStartMs), burst, in.position());
      if (!MessageDigest.isEqual(expected, take(in, check.length()))) {
        throw new MalformedMessageException("it is damaged, or not this terminal's for this slot");
      }
      return fragments;
    } catch (BufferUnderflowException e) {
      throw new MalformedMessageException("it ends too soon");
    }
  }

  private byte[] context(long slotStartMs) {
    return ByteBuffer.allocate(2 * Long.BYTES).putLong(queueId).putLong(slotStartMs).array();
  }

  private static List<Fragment> readFragments(ByteBuffer in) throws MalformedMessageException {
    int versionAndCount = Short.toUnsignedInt(in.getShort());
    if (versionAndCount >> 12 != VERSION) {
      throw new MalformedMessageException("version " + (versionAndCount >> 12) + " is unknown");
    }
    int firstOffset = Short.toUnsignedInt(in.getShort());
    long base = Integer.toUnsignedLong(in.getInt());
    List<Fragment> fragments = new ArrayList<>();
    while (fragments.size() < (versionAndCount & MAX_FRAGMENTS)) {
      int header = in.getInt();
      long number = base + (header >>> NUMBER_SHIFT);
      int offset = fragments.isEmpty() ? firstOffset : 0;
      byte[] data = take(in, header & (LAST_BIT - 1));
      Fragment fragment = new Fragment(number, offset, data, (header & LAST_BIT) != 0);
      if (fragment.end() > MAX_MESSAGE_BYTES || fragment.number() > LAST_NUMBER) {
        throw new MalformedMessageException("a message's length or number is beyond the limit");
      }
      fragments.add(fragment);
    }
    return fragments;
  }

  private static byte[] take(ByteBuffer in, int length) {
    if (length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
