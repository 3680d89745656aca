package evenpass.common.fields;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One JSON object on one line. Keys that nobody asks for are ignored, so a protocol can grow. */
public final class JsonLine {
  private static final JsonFactory JSON = new JsonFactory();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** The text that it was parsed from. Lists are read from it only when they are asked for. */
  private String source = "{}";

  /** Begins a request for an operation. */
  public static JsonLine op(String name) {
    return new JsonLine().with("op", name);
  }

  /** Reads the texts, numbers and booleans of an object. A null counts as left out. */
  public static JsonLine parse(String text) throws ProtocolException {
    try (JsonParser in = JSON.createParser(text)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(text);
      }
      JsonLine line = readObject(in);
      if (in.nextToken() != null) {
        throw notAnObject(text);
      }
      line.source = text;
      return line;
    } catch (IOException e) {
      throw notAnObject(text);
    }
  }

  /** Sets a key to a text, a number, a boolean, a line or a list of those. */
  public JsonLine with(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  /** Sets a key to bytes, in Base64. */
  public JsonLine withBytes(String key, byte[] bytes) {
    return with(key, Base64.getEncoder().encodeToString(bytes));
  }

  /** Sets a key to a time in ISO 8601, and the key with {@code _us} to its Unix microseconds. */
  public JsonLine withTime(String key, Instant time) {
    // ChronoUnit.between counts in nanoseconds, which overflow for a device's clock that is far
    // off.
    return with(key, time.toString())
        .with(key + "_us", time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
  }

  /** Returns the bytes that a key holds in Base64, which are none if it is left out. */
  public byte[] bytes(String key) throws ProtocolException {
    try {
      return Base64.getDecoder().decode(find(key, String.class).orElse(""));
    } catch (IllegalArgumentException e) {
      throw new ProtocolException(key + " is not Base64 in " + Text.quote(toString()));
    }
  }

  /** Returns the objects in a list of a parsed line, each as {@link #parse} would read it. */
  public List<JsonLine> objects(String key) throws IOException {
    try (JsonParser in = JSON.createParser(source)) {
      in.nextToken();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        if (in.nextToken() == JsonToken.START_ARRAY && name.equals(key)) {
          List<JsonLine> objects = new ArrayList<>();
          while (in.nextToken() == JsonToken.START_OBJECT) {
            objects.add(readObject(in));
          }
          if (in.currentToken() == JsonToken.END_ARRAY) {
            return objects;
          }
          break;
        }
        in.skipChildren();
      }
    }
    throw new ProtocolException(key + " must be a list of objects in " + Text.quote(source));
  }

  public boolean has(String key) {
    return fields.containsKey(key);
  }

  /** Returns the value of a key, where whole numbers are {@code Long}s. */
  public <T> Optional<T> find(String key, Class<T> type) throws ProtocolException {
    Object value = fields.get(key);
    if (value != null && !type.isInstance(value)) {
      throw new ProtocolException(key + " has the wrong type in " + Text.quote(toString()));
    }
    return Optional.ofNullable(type.cast(value));
  }

  public <T> T get(String key, Class<T> type) throws ProtocolException {
    return find(key, type)
        .orElseThrow(() -> new ProtocolException(key + " is missing in " + Text.quote(toString())));
  }

  /** Returns the JSON, without a line break. */
  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      write(this, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static JsonLine readObject(JsonParser in) throws IOException {
    JsonLine line = new JsonLine();
    for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
      switch (in.nextToken()) {
        case VALUE_STRING -> line.with(key, in.getText());
        case VALUE_NUMBER_INT ->
            line.with(
                key,
                in.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                    ? in.getBigIntegerValue()
                    : (Object) in.getLongValue());
        case VALUE_NUMBER_FLOAT -> line.with(key, in.getDoubleValue());
        case VALUE_TRUE, VALUE_FALSE -> line.with(key, in.getBooleanValue());
        default -> in.skipChildren();
      }
    }
    return line;
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof JsonLine line) {
      out.writeStartObject();
      for (Map.Entry<String, Object> field : line.fields.entrySet()) {
        out.writeFieldName(field.getKey());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Number || value instanceof Boolean) {
      out.writeRawValue(value.toString());
    } else {
      out.writeString(value.toString());
    }
  }

  private static ProtocolException notAnObject(String text) {
    return new ProtocolException("it sent " + Text.quote(text) + ", which is not a JSON object");
  }
}
