package evenpass.common.fields;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects the fields of a message: by name for JSON, and by position for CBOR. */
public final class FieldWriter {
  /** The first byte of a CBOR array of 23 items, which is the most that one byte can state. */
  private static final int LONGEST_SHORT_ARRAY = 0x97;

  private final Map<String, @Nullable Object> named = new LinkedHashMap<>();
  private final List<@Nullable Object> positioned = new ArrayList<>();
  private final boolean isCbor;

  /** The number of fields, not counting the optional ones at the end that have no value. */
  private int count;

  public FieldWriter(boolean isCbor) {
    this.isCbor = isCbor;
  }

  /**
   * Returns an encoded message with more fields at its end.
   *
   * @param message as {@link #bytes} returned it
   */
  public static byte[] append(byte[] message, Consumer<FieldWriter> fields) {
    FieldWriter out = new FieldWriter(Syntax.isCbor(message));
    fields.accept(out);
    if (out.count == 0) {
      return message;
    }
    // The first byte only opens an array or an object, and the message has opened one already.
    byte[] added = out.bytes();
    byte[] joined = Arrays.copyOf(message, message.length + added.length - 1);
    System.arraycopy(added, 1, joined, message.length, added.length - 1);
    if (out.isCbor) {
      int header = Byte.toUnsignedInt(message[0]) + out.count;
      Range.check("the array's header", header, 0, LONGEST_SHORT_ARRAY);
      joined[0] = (byte) header;
    } else {
      joined[message.length - 1] = ','; // This was the closing brace.
    }
    return joined;
  }

  public FieldWriter put(String name, @Nullable Object value) {
    if (isCbor) {
      positioned.add(value);
      count = positioned.size();
    } else {
      named.put(name, value);
      count++;
    }
    return this;
  }

  /** Leaves a null out, unless CBOR needs it to keep the position of a later field. */
  public FieldWriter optional(String name, @Nullable Object value) {
    if (value != null) {
      return put(name, value);
    }
    positioned.add(null);
    return this;
  }

  /** Leaves a 0 out, since that is what a missing field means. */
  public FieldWriter optionalNumber(String name, long value) {
    return optional(name, value == 0 ? null : value);
  }

  /** Rounds down to thousandths, so that the wire never allows more power than was meant. */
  public FieldWriter power(String name, @Nullable Double dbm) {
    if (dbm == null) {
      return put(name, null);
    }
    long thousandths = (long) Math.floor(dbm * 1000 + 1e-7);
    return isCbor ? put(name, thousandths) : put(name, thousandths / 1000.0);
  }

  /** Writes the difference from the base in CBOR, and the value itself in JSON. */
  public FieldWriter relative(String name, long value, long base) {
    return put(name, isCbor ? value - base : value);
  }

  /** Writes the constant's position in CBOR, and its name in JSON. */
  @SuppressWarnings("EnumOrdinal") // The order of the constants is their code on the wire.
  public FieldWriter choice(String name, Enum<?> value) {
    return isCbor ? put(name, value.ordinal()) : put(name, value.name().toLowerCase(Locale.ROOT));
  }

  /** Leaves the first constant out, since that is what a missing field means. */
  @SuppressWarnings("EnumOrdinal")
  public FieldWriter optionalChoice(String name, Enum<?> value) {
    return value.ordinal() == 0 ? optional(name, null) : choice(name, value);
  }

  /** Writes a value that has fields of its own, unless it is null. */
  public <T> FieldWriter optionalObject(
      String name, @Nullable T value, BiConsumer<FieldWriter, T> fields) {
    return optional(name, value == null ? null : nested(value, fields));
  }

  /** Writes a list of values that have fields of their own. */
  public <T> FieldWriter list(String name, List<T> values, BiConsumer<FieldWriter, T> fields) {
    List<Object> elements = new ArrayList<>();
    values.forEach(value -> elements.add(nested(value, fields)));
    return put(name, elements);
  }

  public byte[] bytes() {
    return Syntax.write(value(), isCbor);
  }

  private <T> Object nested(T value, BiConsumer<FieldWriter, T> fields) {
    FieldWriter out = new FieldWriter(isCbor);
    fields.accept(out, value);
    return out.value();
  }

  private Object value() {
    return isCbor ? positioned.subList(0, count) : named;
  }
}
