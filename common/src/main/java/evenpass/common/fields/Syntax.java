package evenpass.common.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns bytes into plain lists, maps, numbers and strings, and back. */
final class Syntax {
  /** No known field is nested deeper than this, so deeper values are skipped without recursion. */
  private static final int MAX_DEPTH = 8;

  /** A longer number is not converted, since that takes time and no known field needs one. */
  private static final int MAX_NUMBER_LENGTH = 40;

  /** The length of a message bounds these, and a field that is ignored must not trip them. */
  private static final StreamReadConstraints NO_LIMITS =
      StreamReadConstraints.builder()
          .maxNestingDepth(Integer.MAX_VALUE)
          .maxNumberLength(Integer.MAX_VALUE)
          .build();

  private static final JsonFactory JSON =
      JsonFactory.builder().streamReadConstraints(NO_LIMITS).build();
  private static final JsonFactory CBOR = new CBORFactory();

  private Syntax() {}

  /** No message in CBOR starts with a brace or with white space. */
  static boolean isCbor(byte[] bytes) {
    return bytes.length == 0 || "{ \t\r\n".indexOf(bytes[0]) < 0;
  }

  static @Nullable Object readJson(byte[] bytes) throws IOException {
    try (JsonParser parser = JSON.createParser(bytes)) {
      parser.nextToken();
      Object value = read(parser, 0);
      if (parser.nextToken() != null) {
        throw new IOException("more follows the message");
      }
      return value;
    }
  }

  private static @Nullable Object read(JsonParser parser, int depth) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == null) {
      throw new IOException("it ends too soon");
    }
    if (depth > MAX_DEPTH) {
      parser.skipChildren();
      return UnusableValue.TYPE;
    }
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(read(parser, depth + 1));
      }
      return list;
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        Object value = read(parser, depth + 1);
        if (isUnicode(name)) {
          map.put(name, value);
        }
      }
      return map;
    }
    return switch (token) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser);
      case VALUE_STRING -> isUnicode(parser.getText()) ? parser.getText() : UnusableValue.TEXT;
      case VALUE_NULL -> null;
      default -> UnusableValue.TYPE;
    };
  }

  private static Object number(JsonParser parser) throws IOException {
    if (parser.getTextLength() > MAX_NUMBER_LENGTH) {
      return UnusableValue.NUMBER;
    }
    return switch (parser.getNumberType()) {
      case INT, LONG -> Long.valueOf(parser.getLongValue());
      case BIG_INTEGER -> UnusableValue.NUMBER;
      default -> Double.valueOf(parser.getDoubleValue());
    };
  }

  /** JSON can spell half of a surrogate pair, which has no UTF-8 and so can't be sent on. */
  private static boolean isUnicode(String text) {
    return text.equals(new String(text.getBytes(UTF_8), UTF_8));
  }

  static byte[] write(Object value, boolean isCbor) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(64);
    try (JsonGenerator out = (isCbor ? CBOR : JSON).createGenerator(bytes)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
    return bytes.toByteArray();
  }

  /** Lengths are stated up front, which is the form that small CBOR readers handle. */
  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof Long number) {
      out.writeNumber(number); // The usual case comes first, since testing for a class is quick.
    } else if (value instanceof Integer number) {
      out.writeNumber(number);
    } else if (value instanceof List<?> list) {
      out.writeStartArray(list, list.size());
      for (Object element : list) {
        write(element, out);
      }
      out.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      if (out instanceof CBORGenerator cbor) {
        cbor.writeStartObject(map.size());
      } else {
        out.writeStartObject();
      }
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(String.valueOf(entry.getKey()));
        write(entry.getValue(), out);
      }
      out.writeEndObject();
    } else {
      out.writeObject(value);
    }
  }
}
