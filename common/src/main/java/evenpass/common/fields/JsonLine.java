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
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One JSON object on one line. Keys that nobody asks for are ignored, so a protocol can grow. */
public final class JsonLine {
  private static final JsonFactory JSON = new JsonFactory();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Begins a request for an operation. */
  public static JsonLine op(String name) {
    return new JsonLine().with("op", name);
  }

  /** Reads the texts, numbers and booleans of an object. A null counts as left out. */
  public static JsonLine parse(String text) throws ProtocolException {
    JsonLine line = new JsonLine();
    try (JsonParser in = JSON.createParser(text)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(text);
      }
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
      if (in.nextToken() != null) {
        throw notAnObject(text);
      }
    } catch (IOException e) {
      throw notAnObject(text);
    }
    return line;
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

  /** Returns the bytes that a key holds in Base64, which are none if it is left out. */
  public byte[] bytes(String key) throws ProtocolException {
    try {
      return Base64.getDecoder().decode(find(key, String.class).orElse(""));
    } catch (IllegalArgumentException e) {
      throw new ProtocolException(key + " is not Base64 in " + Text.quote(toString()));
    }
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
