package evenpass.common.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads any well-formed CBOR item (RFC 8949), since a later release may append any. Jackson's
 * parser refuses some, such as a map whose key is an array. Tags other than a bignum's are passed
 * over.
 */
final class CborReader {
  private static final int UNSIGNED = 0;
  private static final int NEGATIVE = 1;
  private static final int BYTES = 2;
  private static final int TEXT = 3;
  private static final int ARRAY = 4;
  private static final int MAP = 5;
  private static final int TAG = 6;

  private static final int NULL = 22;
  private static final int UNDEFINED = 23;
  private static final int ONE_BYTE = 24;
  private static final int TWO_BYTES = 25;
  private static final int FOUR_BYTES = 26;
  private static final int EIGHT_BYTES = 27;
  private static final int INDEFINITE = 31;
  private static final byte BREAK = (byte) 0xff;

  private static final long NO_TAG = -1;
  private static final long BIGNUM_TAG = 2;
  private static final long NEGATIVE_BIGNUM_TAG = 3;
  private static final int UNTIL_BREAK = -1;

  /** An array or map that is being read. A map's keys and values alternate. */
  private record Container(
      boolean isMap, int length, List<@Nullable Object> items, @Nullable Container parent) {}

  private final ByteBuffer in;

  /**
   * The innermost container. A chain stands in for recursion, which deep nesting would overflow.
   */
  private @Nullable Container open;

  private CborReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
  }

  /** Returns a list, a map, a long, a double, a string, null or an {@link UnusableValue}. */
  static @Nullable Object read(byte[] bytes) throws IOException {
    try {
      return new CborReader(bytes).readAll();
    } catch (BufferUnderflowException e) {
      throw new IOException("it ends too soon", e);
    }
  }

  private @Nullable Object readAll() throws IOException {
    while (true) {
      Object item;
      if (open != null && isAtEndOf(open)) {
        item = valueOf(open);
        open = open.parent();
      } else {
        item = next();
      }
      if (item instanceof Container container) {
        open = container;
      } else if (open != null) {
        open.items().add(item);
      } else {
        require(!in.hasRemaining());
        return item;
      }
    }
  }

  private boolean isAtEndOf(Container container) {
    return container.length() == UNTIL_BREAK
        ? takeBreak()
        : container.items().size() == container.length();
  }

  private static Object valueOf(Container container) throws IOException {
    List<@Nullable Object> items = container.items();
    if (!container.isMap()) {
      return items;
    }
    require(items.size() % 2 == 0);
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      if (items.get(i) instanceof String key) {
        map.put(key, items.get(i + 1));
      }
    }
    return map;
  }

  /** Reads a whole item, or only the head of an array or a map. */
  private @Nullable Object next() throws IOException {
    long tag = NO_TAG;
    int head = in.get() & 0xff;
    while (head >> 5 == TAG) {
      tag = argument(head & 0x1f);
      head = in.get() & 0xff;
    }
    int major = head >> 5;
    int info = head & 0x1f;
    return switch (major) {
      case UNSIGNED, NEGATIVE -> integer(argument(info), major == NEGATIVE);
      case BYTES -> bignum(tag, string(major, info));
      case TEXT -> text(string(major, info));
      case ARRAY, MAP -> {
        int length = info == INDEFINITE ? UNTIL_BREAK : length(info) * (major == MAP ? 2 : 1);
        yield new Container(major == MAP, length, new ArrayList<>(), open);
      }
      default -> simple(info);
    };
  }

  /** The magnitude is unsigned, so one of 2^63 or more looks negative. */
  private static Object integer(long magnitude, boolean negative) {
    return magnitude < 0
        ? UnusableValue.NUMBER
        : Long.valueOf(negative ? -1 - magnitude : magnitude);
  }

  private static Object bignum(long tag, byte[] bytes) {
    if (tag != BIGNUM_TAG && tag != NEGATIVE_BIGNUM_TAG) {
      return UnusableValue.TYPE;
    }
    BigInteger magnitude = new BigInteger(1, bytes);
    return magnitude.bitLength() < Long.SIZE
        ? integer(magnitude.longValue(), tag == NEGATIVE_BIGNUM_TAG)
        : UnusableValue.NUMBER;
  }

  private static Object text(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    // The decoder puts U+FFFD in place of malformed bytes, but a valid text may hold one too.
    boolean isValid = text.indexOf(0xfffd) < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
    return isValid ? text : UnusableValue.TEXT;
  }

  private @Nullable Object simple(int info) throws IOException {
    long bits = argument(info);
    return switch (info) {
      case NULL, UNDEFINED -> null;
      case TWO_BYTES -> Double.valueOf(halfFloat((int) bits));
      case FOUR_BYTES -> Double.valueOf(Float.intBitsToFloat((int) bits));
      case EIGHT_BYTES -> Double.valueOf(Double.longBitsToDouble(bits));
      default -> UnusableValue.TYPE;
    };
  }

  /** Takes IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
  private static double halfFloat(int bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction + 0x400), exponent - 25);
        };
    return bits >= 0x8000 ? -magnitude : magnitude;
  }

  private byte[] string(int major, int info) throws IOException {
    if (info != INDEFINITE) {
      byte[] bytes = new byte[length(info)];
      in.get(bytes);
      return bytes;
    }
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    while (!takeBreak()) {
      int head = in.get() & 0xff;
      require(head >> 5 == major && (head & 0x1f) != INDEFINITE);
      chunks.writeBytes(string(major, head & 0x1f));
    }
    return chunks.toByteArray();
  }

  private boolean takeBreak() {
    boolean found = in.hasRemaining() && in.get(in.position()) == BREAK;
    if (found) {
      in.get();
    }
    return found;
  }

  private int length(int info) throws IOException {
    long length = argument(info);
    require(length >= 0 && length <= in.remaining());
    return (int) length;
  }

  private long argument(int info) throws IOException {
    require(info <= EIGHT_BYTES);
    return switch (info) {
      case ONE_BYTE -> Byte.toUnsignedLong(in.get());
      case TWO_BYTES -> Short.toUnsignedLong(in.getShort());
      case FOUR_BYTES -> Integer.toUnsignedLong(in.getInt());
      case EIGHT_BYTES -> in.getLong();
      default -> info;
    };
  }

  private static void require(boolean wellFormed) throws IOException {
    if (!wellFormed) {
      throw new IOException("it is not well-formed CBOR");
    }
  }
}
