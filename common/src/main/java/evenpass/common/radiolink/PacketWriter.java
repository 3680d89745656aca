package evenpass.common.radiolink;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the fields of a packet. */
final class PacketWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Writes the lowest bytes of a number, the highest of them first. */
  PacketWriter fixed(int bytes, long value) {
    for (int i = bytes - 1; i >= 0; i--) {
      out.write((int) (value >> (Byte.SIZE * i)));
    }
    return this;
  }

  /** Writes a number that is not negative as LEB128, so that a small one takes one byte. */
  PacketWriter unsigned(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
    return this;
  }

  /** Writes 0, -1, 1, -2 and so on as 0, 1, 2 and 3. */
  PacketWriter signed(long value) {
    return unsigned((value << 1) ^ (value >> 63));
  }

  /** Writes null as 0, and any other number as one more than it is. */
  PacketWriter optional(@Nullable Long value) {
    return unsigned(value == null ? 0 : Math.min(value, Long.MAX_VALUE - 1) + 1);
  }

  /** Writes decibels in thousandths, as the other links do. */
  PacketWriter decibels(double value) {
    return signed(Math.round(value * 1000));
  }

  PacketWriter bytes(byte[] bytes) {
    unsigned(bytes.length);
    return raw(bytes);
  }

  PacketWriter raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  <T> PacketWriter list(List<T> items, Consumer<T> write) {
    unsigned(items.size());
    items.forEach(write);
    return this;
  }

  byte[] toBytes() {
    return out.toByteArray();
  }
}
