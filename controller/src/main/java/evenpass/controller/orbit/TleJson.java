package evenpass.controller.orbit;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.controller.scenario.input.JsonText;
import evenpass.controller.scenario.input.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads TLEs inside JSON. Each service has its own keys, so a TLE's lines are known by their form.
 * Its name is in the same string or array, or else under a key such as {@code tle0} or {@code name}
 * in the nearest object that has one.
 */
record TleJson(TleText sets) {
  private static final Pattern LINE_1 = Pattern.compile("(\"|\\\\n)1 [0-9A-Z ]\\d{4}[A-Z ] ");
  private static final Pattern OMM_KEY = Pattern.compile("(?i)\"RA_OF_ASC_NODE\"");
  private static final Pattern NAME_KEY =
      Pattern.compile("(?i)(tle)?_?(line)?_?0|(object|sat|satellite)?_?name");

  private record TleLine(int number, String text) {}

  /** What one JSON value holds that has not gone to the TLE reader yet. */
  private static final class Found {
    String name = "";
    final List<TleLine> lines = new ArrayList<>();
  }

  /** Some services send an OMM together with its TLE. The OMM has more digits, and so counts. */
  static boolean holdsOnlyTles(String json) {
    return LINE_1.matcher(json).find() && !OMM_KEY.matcher(json).find();
  }

  static void read(Path file, String text, CatalogueBuilder catalogue) {
    TleJson reader = new TleJson(new TleText(file, catalogue));
    JsonText.read(file, text, parser -> reader.flush(reader.value(parser)));
  }

  private Found value(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(parser);
      case START_ARRAY -> array(parser);
      default -> {
        Found found = new Found();
        addLines(parser, found);
        yield found;
      }
    };
  }

  private Found object(JsonParser parser) throws IOException {
    Found found = new Found();
    String ownName = "";
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() == JsonToken.VALUE_STRING && NAME_KEY.matcher(key).matches()) {
        ownName = ownName.isEmpty() ? parser.getText() : ownName;
        continue;
      }
      boolean isObject = parser.currentToken() == JsonToken.START_OBJECT;
      Found member = value(parser);
      if (!member.lines.isEmpty() && !member.name.isEmpty()) {
        flush(member);
      } else {
        found.lines.addAll(member.lines);
        found.name = isObject && found.name.isEmpty() ? member.name : found.name;
      }
    }
    found.name = ownName.isEmpty() ? found.name : ownName;
    return found;
  }

  private Found array(JsonParser parser) throws IOException {
    Found found = new Found();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken().isStructStart()) {
        flush(value(parser));
      } else {
        addLines(parser, found);
      }
    }
    return found;
  }

  /** Adds the lines of a string. Any other text is the name of a set that follows it directly. */
  private void addLines(JsonParser parser, Found found) throws IOException {
    if (parser.currentToken() != JsonToken.VALUE_STRING) {
      return;
    }
    int number = JsonText.line(parser);
    parser.getText().lines().forEach(line -> addLine(number, TextFile.trim(line), found));
  }

  private void addLine(int number, String line, Found found) {
    if (line.isEmpty()) {
      return;
    }
    if (!line.startsWith("2 ")) {
      flush(found);
    }
    if (TleText.isDataLine(line)) {
      found.lines.add(new TleLine(number, line));
    } else {
      found.name = line;
    }
  }

  /** Gives the lines to the TLE reader and forgets them. A name counts only for a single set. */
  private void flush(Found found) {
    if (found.lines.isEmpty()) {
      return;
    }
    int lastNumber = found.lines.get(found.lines.size() - 1).number();
    if (found.lines.size() <= 2) {
      found.lines.sort(Comparator.comparing(TleLine::text));
      sets.accept(lastNumber, found.name);
    }
    found.lines.forEach(line -> sets.accept(line.number(), line.text()));
    sets.endSet(lastNumber);
    found.lines.clear();
    found.name = "";
  }
}
