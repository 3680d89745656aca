package evenpass.simulator.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes records, lists, arrays, strings, numbers, booleans and {@link Fields} as JSON. A number
 * that is not finite becomes null. Jackson's own mapper would add to the time of each short run.
 */
public final class Json {
  /** An object, whose fields keep their order. */
  public static final class Fields {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    public Fields put(String name, @Nullable Object value) {
      values.put(name, value);
      return this;
    }
  }

  private Json() {}

  /** Writes a value with indents and a final line break, and leaves the writer open. */
  public static void print(Object value, Writer out) throws IOException {
    JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
    write(value, number -> number, json);
    json.writeRaw('\n');
    json.flush();
  }

  /** Returns a page's data in a form that can stand inside a script element. */
  public static String forScript(Record data) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      // A float has more digits than a chart shows, and half as many as a double.
      write(data, Double::floatValue, json);
    }
    // Only strings can hold this character, and without it none can end the element.
    return text.toString().replace("<", "\\u003c");
  }

  private static void write(
      @Nullable Object value, Function<Double, Number> rounding, JsonGenerator json)
      throws IOException {
    if (value instanceof Double number) {
      json.writeObject(Double.isFinite(number) ? rounding.apply(number) : null);
    } else if (value instanceof Fields fields) {
      json.writeStartObject();
      for (Map.Entry<String, @Nullable Object> field : fields.values.entrySet()) {
        json.writeFieldName(field.getKey());
        write(field.getValue(), rounding, json);
      }
      json.writeEndObject();
    } else if (value instanceof Record record) {
      json.writeStartObject();
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        json.writeFieldName(component.getName());
        write(read(record, component), rounding, json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      write(list.toArray(), rounding, json);
    } else if (value != null && value.getClass().isArray()) {
      json.writeStartArray();
      for (int i = 0; i < Array.getLength(value); i++) {
        write(Array.get(value, i), rounding, json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }

  private static @Nullable Object read(Record record, RecordComponent component) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true); // The records of the reports are not public.
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("can't read " + component, e);
    }
  }
}
