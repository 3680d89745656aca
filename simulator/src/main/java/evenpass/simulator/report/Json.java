package evenpass.simulator.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a page's data into JSON that can stand inside a script element. */
final class Json {
  private Json() {}

  /** Takes records, lists, arrays, strings, numbers and booleans. NaN becomes null. */
  static String of(Record data) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      write(data, json);
    }
    // Only strings can hold this character, and without it none can end the element.
    return text.toString().replace("<", "\\u003c");
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof Double number) {
      // A float has more digits than a chart shows, and half as many as a double.
      json.writeObject(Double.isFinite(number) ? number.floatValue() : null);
    } else if (value instanceof Record record) {
      json.writeStartObject();
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        json.writeFieldName(component.getName());
        write(read(record, component), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      write(list.toArray(), json);
    } else if (value != null && value.getClass().isArray()) {
      json.writeStartArray();
      for (int i = 0; i < Array.getLength(value); i++) {
        write(Array.get(value, i), json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }

  private static @Nullable Object read(Record record, RecordComponent component) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("can't read " + component, e);
    }
  }
}
