package evenpass.simulator.recording;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One line of a flight record. A field that is missing or of another type is a {@link
 * DamageException}.
 */
record RecordLine(Map<?, ?> fields) {
  /** The line is JSON, but not what a controller writes. */
  static final class DamageException extends IOException {
    private static final long serialVersionUID = 1;

    DamageException(String cause) {
      super(cause);
    }
  }

  /** Returns the next line, or null at the end. */
  static @Nullable RecordLine next(JsonParser json) throws IOException {
    return json.nextToken() == null ? null : of(json.readValueAs(Object.class));
  }

  static RecordLine of(@Nullable Object value) throws DamageException {
    return new RecordLine(as(Map.class, value));
  }

  boolean has(String name) {
    return fields.containsKey(name);
  }

  String text(String name) throws DamageException {
    return as(String.class, fields.get(name));
  }

  boolean flag(String name) throws DamageException {
    return as(Boolean.class, fields.get(name));
  }

  Number number(String name) throws DamageException {
    return as(Number.class, fields.get(name));
  }

  double number(String name, double otherwise) throws DamageException {
    return has(name) ? number(name).doubleValue() : otherwise;
  }

  List<?> list(String name) throws DamageException {
    return as(List.class, fields.get(name));
  }

  /** Reads an array of arrays of numbers, each with at least so many. */
  double[][] rows(String name, int leastLength) throws DamageException {
    List<?> list = list(name);
    double[][] rows = new double[list.size()][];
    for (int row = 0; row < rows.length; row++) {
      List<?> cells = as(List.class, list.get(row));
      if (cells.size() < leastLength) {
        throw new DamageException("an entry of " + name + " is too short");
      }
      rows[row] = new double[cells.size()];
      for (int i = 0; i < cells.size(); i++) {
        rows[row][i] = as(Number.class, cells.get(i)).doubleValue();
      }
    }
    return rows;
  }

  private static <T> T as(Class<T> type, @Nullable Object value) throws DamageException {
    if (!type.isInstance(value)) {
      throw new DamageException("a value is missing or of the wrong type");
    }
    return type.cast(value);
  }
}
