package evenpass.common.fields;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of a message in their order. Fields that it isn't asked for are ignored, which
 * lets a later release add some. Whatever is malformed throws {@link IllegalArgumentException}.
 */
public final class FieldReader {
  /** The first byte of an empty CBOR array. The length of a short array is added to it. */
  private static final int SHORT_ARRAY = 0x80;

  private final Object fields;
  private int position;

  /** Takes a list, whose fields are read by position, or a map, whose fields are read by name. */
  public FieldReader(@Nullable Object fields) {
    if (!(fields instanceof List || fields instanceof Map)) {
      throw new IllegalArgumentException("expected a CBOR array or a JSON object");
    }
    this.fields = fields;
  }

  /** Reads a message in either encoding. */
  public static FieldReader of(byte[] bytes) {
    try {
      return new FieldReader(
          Syntax.isCbor(bytes) ? CborReader.read(bytes) : Syntax.readJson(bytes));
    } catch (IOException e) {
      // The parser's own message quotes the bytes, which don't belong in a log.
      throw new IllegalArgumentException("it is neither CBOR nor JSON");
    }
  }

  /** Reads a file of JSON, in any of the character encodings that JSON allows. */
  public static FieldReader ofJson(byte[] bytes) {
    try {
      return new FieldReader(Syntax.readJson(bytes));
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not JSON");
    }
  }

  /** Reads the fields that follow the first few of a well-formed message. */
  public static FieldReader after(int count, byte[] message) {
    boolean hasNoMore = Byte.toUnsignedInt(message[0]) == SHORT_ARRAY + count;
    FieldReader in = hasNoMore ? new FieldReader(List.of()) : of(message);
    in.position = count;
    return in;
  }

  public <T> @Nullable T optional(String name, Class<T> type) {
    Object value;
    if (fields instanceof List<?> list) {
      value = position < list.size() ? list.get(position++) : null;
    } else {
      value = ((Map<?, ?>) fields).get(name);
    }
    if (value instanceof UnusableValue unusable) {
      throw new IllegalArgumentException(name + " " + unusable.problem());
    }
    if (value != null && !type.isInstance(value)) {
      throw new IllegalArgumentException(name + " has the wrong type");
    }
    return type.cast(value);
  }

  public <T> T required(String name, Class<T> type) {
    return present(name, optional(name, type));
  }

  public long requiredLong(String name) {
    return required(name, Long.class);
  }

  public int requiredInt(String name) {
    return toInt(name, requiredLong(name));
  }

  public long longOr(String name, long otherwise) {
    return Objects.requireNonNullElse(optional(name, Long.class), otherwise);
  }

  public int intOr(String name, int otherwise) {
    return toInt(name, longOr(name, otherwise));
  }

  public @Nullable Double optionalPower(String name) {
    if (fields instanceof List) {
      Long thousandths = optional(name, Long.class);
      return thousandths == null ? null : thousandths.doubleValue() / 1000;
    }
    Number dbm = optional(name, Number.class);
    return dbm == null ? null : dbm.doubleValue();
  }

  public double requiredPower(String name) {
    return present(name, optionalPower(name));
  }

  /** Reads a value that CBOR states as its difference from the base. */
  public long relative(String name, long base) {
    return (fields instanceof List ? base : 0) + requiredLong(name);
  }

  /** Returns the first constant if the field is missing. */
  public <E extends Enum<E>> E choice(String name, E[] constants) {
    Object value = Objects.requireNonNullElse(optional(name, Object.class), 0L);
    for (int code = 0; code < constants.length; code++) {
      if (value instanceof Long number
          ? number == code
          : value.equals(constants[code].name().toLowerCase(Locale.ROOT))) {
        return constants[code];
      }
    }
    throw new IllegalArgumentException(name + " has an unknown value");
  }

  /** Reads a value that has fields of its own. Returns null if it is missing or malformed. */
  public <T> @Nullable T lenientObject(String name, Function<FieldReader, T> body) {
    try {
      Object value = optional(name, Object.class);
      return value == null ? null : body.apply(new FieldReader(value));
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  /** Returns an empty list if the field is missing. */
  public <T> List<T> list(String name, Function<FieldReader, T> element) {
    List<?> values = Objects.requireNonNullElse(optional(name, List.class), List.of());
    List<T> elements = new ArrayList<>();
    values.forEach(value -> elements.add(element.apply(new FieldReader(value))));
    return elements;
  }

  private static <T> T present(String name, @Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException(name + " is missing");
    }
    return value;
  }

  private static int toInt(String name, long value) {
    Range.check(name, value, Integer.MIN_VALUE, Integer.MAX_VALUE);
    return (int) value;
  }
}
