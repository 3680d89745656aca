package evenpass.controller.scenario.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.common.error.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * The features of a GeoJSON file (RFC 7946) as rows. It reads the text once for the names of the
 * properties and once for the rows, so that it never holds more than one feature.
 */
public final class GeoJsonText {
  /** A position's numbers come in this order. */
  private static final List<String> AXES = List.of("lon", "lat", "altitude_m");

  /** These are WGS 84 and the datums that are within two metres of it. */
  private static final Pattern DEGREES =
      Pattern.compile("(?i).*(CRS:?84h?|\\D(4326|4979|4258|4269|4283))");

  private static final int MAX_PROPERTIES = 1000;

  private final Path file;
  private final String text;
  private final Set<String> headings = new LinkedHashSet<>(AXES.subList(0, 2));
  private int features;

  private GeoJsonText(Path file, String text) {
    this.file = file;
    this.text = text;
    forEachFeature(
        (line, cells) -> {
          features++;
          headings.addAll(cells.keySet());
          limitProperties(headings.size(), line);
        });
    if (features == 0) {
      throw FileKind.JSON.error(file, "a CSV file, or GeoJSON with a feature for each terminal");
    }
  }

  /** Returns a row for each feature, with the columns lon, lat, altitude_m and its properties. */
  public static Table table(Path file, String text) {
    GeoJsonText json = new GeoJsonText(file, text);
    return new Table(file, 1, List.copyOf(json.headings), '.', json::forEachRow);
  }

  private void forEachRow(int maxRows, Table.CellsConsumer action) {
    if (features > maxRows) {
      throw TextFile.error(file, 1, "more features than the limit of " + maxRows);
    }
    forEachFeature(
        (line, cells) ->
            action.accept(line, headings.stream().map(h -> cells.getOrDefault(h, "")).toList()));
  }

  private void forEachFeature(BiConsumer<Integer, Map<String, String>> action) {
    JsonText.read(file, text, parser -> read(parser, action));
  }

  /** Reads a feature, a collection of them or a list of them. */
  private void read(JsonParser parser, BiConsumer<Integer, Map<String, String>> action)
      throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        read(parser, action);
      }
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      readObject(parser, action);
    }
  }

  private void readObject(JsonParser parser, BiConsumer<Integer, Map<String, String>> action)
      throws IOException {
    int line = JsonText.line(parser);
    Map<String, String> cells = new LinkedHashMap<>();
    List<String> position = List.of();
    boolean isFeature = false;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      switch (key) {
        case "features" -> read(parser, action);
        case "type" -> isFeature |= scalar(parser).equals("Feature");
        case "id" -> cells.put("feature id", scalar(parser));
        case "properties" -> readProperties(parser, cells);
        case "geometry" -> {
          isFeature = true;
          position = position(parser);
        }
        case "crs" -> requireDegrees(parser);
        default -> parser.skipChildren();
      }
    }
    for (int axis = 0; axis < position.size(); axis++) {
      // Map editors write a height of 0 where they know none, so a property's height comes first.
      if (axis < 2 || cells.getOrDefault(AXES.get(axis), "").isEmpty()) {
        cells.put(AXES.get(axis), position.get(axis));
      }
    }
    if (isFeature) {
      action.accept(line, cells);
    }
  }

  private void readProperties(JsonParser parser, Map<String, String> cells) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      // A property that repeats a coordinate shares its column, whatever its case.
      String lower = key.toLowerCase(Locale.ROOT);
      cells.put(AXES.contains(lower) ? lower : TextFile.trim(key), scalar(parser));
      limitProperties(cells.size(), JsonText.line(parser));
    }
  }

  /** Returns the coordinates of a geometry that has exactly one position, and otherwise none. */
  private static List<String> position(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return List.of();
    }
    List<String> numbers = new ArrayList<>();
    int positions = 0;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.START_ARRAY || !key.equals("coordinates")) {
        parser.skipChildren();
        continue;
      }
      for (int depth = 1; depth > 0; ) {
        JsonToken token = parser.nextToken();
        if (token.isScalarValue()) {
          positions += parser.getParsingContext().getCurrentIndex() == 0 ? 1 : 0;
          if (numbers.size() < AXES.size()) {
            numbers.add(scalar(parser));
          }
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      }
    }
    return positions == 1 ? numbers : List.of();
  }

  /** Files from before RFC 7946 may name a projection, whose coordinates are not degrees. */
  private void requireDegrees(JsonParser parser) throws IOException {
    for (int depth = parser.currentToken().isStructStart() ? 1 : 0; depth > 0; ) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.VALUE_STRING
          && "name".equals(parser.currentName())
          && !DEGREES.matcher(parser.getText()).matches()) {
        throw TextFile.error(
            file,
            JsonText.line(parser),
            "the coordinates are in " + Text.quote(parser.getText()) + "; export them in WGS 84");
      }
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    }
  }

  private void limitProperties(int count, int line) {
    if (count > MAX_PROPERTIES) {
      throw TextFile.error(file, line, "more properties than the limit of " + MAX_PROPERTIES);
    }
  }

  /** A list or an object is skipped, and stands as a text that no column takes for a number. */
  private static String scalar(JsonParser parser) throws IOException {
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
      return "[...]";
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : TextFile.trim(parser.getText());
  }
}
