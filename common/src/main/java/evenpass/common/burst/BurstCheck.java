package evenpass.common.burst;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Makes the bytes that end a burst, and that show whether it is the one that was sent. */
public interface BurstCheck {
  /** The first release sends no check where there are no keys. */
  BurstCheck NONE = new Empty();

  /** Shows damage and repeats where there are no keys, but anyone can forge it. */
  BurstCheck CHECKSUM = new Checksum();

  int length();

  /**
   * Returns the check of the first bytes of a burst.
   *
   * @param context the queue's id and the slot's start, which are checked and not sent
   */
  byte[] of(byte[] context, byte[] burst, int length);

  /** No check at all. */
  record Empty() implements BurstCheck {
    @Override
    public int length() {
      return 0;
    }

    @Override
    public byte[] of(byte[] context, byte[] burst, int length) {
      return new byte[0];
    }
  }

  /** A CRC-32C. */
  record Checksum() implements BurstCheck {
    @Override
    public int length() {
      return Integer.BYTES;
    }

    @Override
    public byte[] of(byte[] context, byte[] burst, int length) {
      CRC32C checksum = new CRC32C();
      checksum.update(context);
      checksum.update(burst, 0, length);
      return ByteBuffer.allocate(length()).putInt((int) checksum.getValue()).array();
    }
  }
}
