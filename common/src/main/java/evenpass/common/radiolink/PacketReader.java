package evenpass.common.radiolink;

import evenpass.common.fields.Range;
import evenpass.common.message.MalformedMessageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link PacketWriter} has written. A field that won't do throws an unchecked error.
 */
final class PacketReader {
  /** Reads all that follows a packet's first byte. */
  interface Body<T> {
    T read(PacketReader in) throws MalformedMessageException;
  }

  private final byte[] packet;
  private int position = 1;

  private PacketReader(byte[] packet) {
    this.packet = packet;
  }

  /** Reads a packet that must be of this kind. */
  static <T> T read(byte[] packet, PacketKind kind, Body<T> body) throws MalformedMessageException {
    if (PacketKind.of(packet) != kind) {
      throw new MalformedMessageException("it is of an unknown kind");
    }
    try {
      return body.read(new PacketReader(packet));
    } catch (IllegalArgumentException e) {
      throw new MalformedMessageException(String.valueOf(e.getMessage()));
    }
  }

  /** Returns a flag of the first byte. */
  boolean flag(int bit) {
    return (packet[0] >> bit & 1) == 1;
  }

  /** Returns how many bytes have been read. */
  int position() {
    return position;
  }

  long fixed(int bytes) {
    long value = 0;
    for (byte next : raw(bytes)) {
      value = value << Byte.SIZE | Byte.toUnsignedInt(next);
    }
    return value;
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
      long next = fixed(1);
      value |= (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new IllegalArgumentException("a number is too long");
  }

  int unsignedInt() {
    long value = unsigned();
    Range.check("a number", value, 0, Integer.MAX_VALUE);
    return (int) value;
  }

  long signed() {
    long value = unsigned();
    return (value >>> 1) ^ -(value & 1);
  }

  @Nullable Long optional() {
    long value = unsigned();
    return value == 0 ? null : value - 1;
  }

  double decibels() {
    double value = (double) signed() / 1000;
    Range.checkPower("a power", value);
    return value;
  }

  byte[] bytes() {
    return raw(unsignedInt());
  }

  byte[] raw(int length) {
    if (length > packet.length - position) {
      throw new IllegalArgumentException("it ends too soon");
    }
    position += length;
    return Arrays.copyOfRange(packet, position - length, position);
  }

  <T> List<T> list(Supplier<T> read) {
    List<T> items = new ArrayList<>();
    for (int count = unsignedInt(); items.size() < count; ) {
      items.add(read.get());
    }
    return items;
  }
}
