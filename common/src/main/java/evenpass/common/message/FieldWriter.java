package evenpass.common.message;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the fields of a message: by name for JSON, by position for CBOR. */
final class FieldWriter {
  private final Map<String, @Nullable Object> named = new LinkedHashMap<>();
  private final List<@Nullable Object> placed = new ArrayList<>();
  private final Encoding encoding;

  FieldWriter(Encoding encoding) {
    this.encoding = encoding;
  }

  FieldWriter put(String name, @Nullable Object value) {
    if (encoding == Encoding.CBOR) {
      placed.add(value);
    } else {
      named.put(name, value);
    }
    return this;
  }

  /** Rounds down, so that the wire never allows more than was meant. */
  FieldWriter power(String name, @Nullable Double dbm) {
    if (dbm == null) {
      return put(name, null);
    }
    long thousandths = (long) Math.floor(dbm * 1000 + 1e-7);
    return encoding == Encoding.CBOR ? put(name, thousandths) : put(name, thousandths / 1000.0);
  }

  FieldWriter slot(String name, long slot, long slotAtSending) {
    return put(name, encoding == Encoding.CBOR ? slot - slotAtSending : slot);
  }

  FieldWriter choice(String name, Enum<?> value) {
    return encoding == Encoding.CBOR
        ? put(name, List.of(value.getDeclaringClass().getEnumConstants()).indexOf(value))
        : put(name, value.name().toLowerCase(Locale.ROOT));
  }

  Object value() {
    return encoding == Encoding.CBOR ? placed : named;
  }

  byte[] bytes() {
    return Syntax.write(value(), encoding);
  }
}
