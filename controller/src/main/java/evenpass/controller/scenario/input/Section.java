package evenpass.controller.scenario.input;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * A YAML mapping. Its values stay text until they are asked for, so an id of 007 is not 7.
 *
 * <p>A wrong key or value is noted, and reading goes on with the default, so that one run finds all
 * of a file's errors. Whoever reads a section therefore ends with {@link #throwIfAnyErrors}.
 */
public final class Section {
  /** The content is a {@link Value}, a list of them, or a section. */
  private record Item(int line, Object content) {}

  private final Object file;
  private final int line;
  private final String name;
  private final Map<String, Item> entries = new LinkedHashMap<>();

  private final Errors errors;

  private Section(Object file, int line, String name, Errors errors) {
    this.errors = errors;
    this.file = file;
    this.line = line;
    this.name = name;
  }

  /** Returns a file with nothing in it. */
  public static Section empty(String file) {
    return new Section(file, 1, "", new Errors(Limits.SHOWN_SCENARIO_ERRORS));
  }

  public static Section read(Path file) {
    Section root = new Section(file, 1, "", new Errors(Limits.SHOWN_SCENARIO_ERRORS));
    String text = TextFile.read(file, Limits.SCENARIO_MIB).replace('\u00a0', ' ');
    FileKind kind = FileKind.of(text);
    if (kind.isMarkup()) {
      throw kind.error(file, "a scenario in YAML");
    }
    try (YAMLParser parser = new YAMLFactory().createParser(text)) {
      JsonToken first = parser.nextToken();
      if (first == JsonToken.START_OBJECT) {
        root.fill(parser, 1);
      } else if (first != null && !scalar(parser).isEmpty()) {
        throw root.error("expected a scenario: YAML with lines such as 'n_sic: 4'");
      }
      if (parser.nextToken() != null && !scalar(parser).isEmpty()) {
        throw TextFile.error(file, lineOf(parser), "a second document; a file holds one scenario");
      }
    } catch (IOException e) {
      if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
        throw TextFile.error(
            file,
            yaml.getProblemMark().getLine() + 1,
            "not valid YAML: " + Text.oneLine(yaml.getProblem()));
      }
      throw root.error("not valid YAML: " + Text.oneLine(Text.reason(e)));
    }
    return root;
  }

  /**
   * Notes an error for any other key, and returns this section. A plain misspelling is then read as
   * the key that was meant, so that this isn't missed as well, and what it holds is checked.
   */
  public Section allow(String... keys) {
    List<String> known = List.of(keys);
    for (String key : entries.keySet().stream().filter(not(known::contains)).toList()) {
      String meant = Spelling.nearest(key, known);
      note(
          lineOf(key),
          "unknown key "
              + Text.quote(path(key))
              + "; did you mean '"
              + path(meant)
              + "'? The keys here are "
              + String.join(", ", known));
      if (!has(meant) && Spelling.isSlipInSameUnit(key, meant)) {
        entries.put(meant, requireNonNull(entries.remove(key)));
      }
    }
    return this;
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  public boolean isSection(String key) {
    Item entry = entries.get(key);
    return entry != null && entry.content() instanceof Section;
  }

  public Set<String> keys() {
    return entries.keySet();
  }

  /** Returns the section under a key, which is empty if the key is missing or has nothing. */
  public Section section(String key) {
    Item entry = entries.get(key);
    if (entry != null && entry.content() instanceof Section section) {
      return section;
    }
    if (entry != null && !isBlank(entry)) {
      refuse(key, "holds a value; expected keys, indented on the lines below it");
    }
    return new Section(file, lineOf(key), path(key), errors);
  }

  public Optional<Value> find(String key) {
    Item entry = entries.get(key);
    if (entry == null) {
      return Optional.empty();
    }
    if (entry.content() instanceof Value value) {
      return Optional.of(value);
    }
    refuse(key, "holds a list or keys; expected one value");
    return Optional.empty();
  }

  /** Returns what a key's value means, or nothing if it is missing or wrong. */
  public <T> Optional<T> read(String key, Function<Value, T> meaning) {
    return find(key).flatMap(value -> read(value, meaning));
  }

  /** Returns what one of this file's values means, or notes its error and returns nothing. */
  public <T> Optional<T> read(Value value, Function<Value, T> meaning) {
    try {
      return Optional.of(meaning.apply(value));
    } catch (BadInputException e) {
      errors.add(value.line(), e);
      return Optional.empty();
    }
  }

  /** Returns a key that is itself a name from the user, so that an error can point to its line. */
  public Value keyAsValue(String key) {
    return new Value(file, lineOf(key), name, key, '.');
  }

  /** Does the same as {@link #read} for a key that must be there. */
  public <T> Optional<T> require(String key, String why, Function<Value, T> meaning) {
    if (!has(key)) {
      refuse(key, "is missing; " + why);
    }
    return read(key, meaning);
  }

  /** Returns a number that must be there, or the least if it is missing or wrong. */
  public double requireNumber(String key, String why, double least, double most) {
    return require(key, why, value -> value.number(least, most)).orElse(least);
  }

  /** Returns a list, for which one value or none may stand. */
  public List<Value> list(String key) {
    Item entry = entries.get(key);
    if (entry == null || isBlank(entry)) {
      return List.of();
    }
    if (entry.content() instanceof List<?> values) {
      return values.stream().map(Value.class::cast).toList();
    }
    return find(key).stream().toList();
  }

  public double number(String key, double least, double most, double otherwise) {
    return read(key, value -> value.number(least, most)).orElse(otherwise);
  }

  public OptionalDouble optionalNumber(String key, double least, double most) {
    return read(key, value -> value.number(least, most))
        .map(OptionalDouble::of)
        .orElse(OptionalDouble.empty());
  }

  public int whole(String key, int least, int most, int otherwise) {
    return read(key, value -> (int) value.whole(least, most)).orElse(otherwise);
  }

  /** Notes an error about a key. */
  public void refuse(String key, String cause) {
    errors.add(lineOf(key), error(key, cause));
  }

  /** Throws all the errors that have been noted anywhere in the file. */
  public void throwIfAnyErrors() {
    errors.throwIfAny();
  }

  public BadInputException error(String cause) {
    return TextFile.error(file, line, cause);
  }

  public BadInputException error(String key, String cause) {
    return TextFile.error(file, lineOf(key), path(key) + " " + cause);
  }

  private void note(int at, String cause) {
    errors.add(at, TextFile.error(file, at, cause));
  }

  /** A key that is missing has the section's own line. */
  private int lineOf(String key) {
    Item entry = entries.get(key);
    return entry == null ? line : entry.line();
  }

  private void fill(YAMLParser parser, int depth) throws IOException {
    if (depth > Limits.NESTING) {
      throw error("nested deeper than the limit of " + Limits.NESTING);
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      String lower = TextFile.trim(key).toLowerCase(Locale.ROOT);
      int keyLine = lineOf(parser);
      if (has(lower)) {
        note(keyLine, Text.quote(path(lower)) + " is given twice; keep one");
      }
      entries.put(lower, new Item(keyLine, content(parser, path(lower), keyLine, depth)));
    }
  }

  private Object content(YAMLParser parser, String path, int keyLine, int depth)
      throws IOException {
    JsonToken token = parser.nextToken();
    if (token == JsonToken.START_OBJECT) {
      Section section = new Section(file, keyLine, path, errors);
      section.fill(parser, depth + 1);
      return section;
    }
    if (token != JsonToken.START_ARRAY) {
      return value(parser, path, keyLine);
    }
    List<Value> values = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      values.add(value(parser, path, lineOf(parser)));
    }
    return values;
  }

  private Value value(YAMLParser parser, String path, int at) throws IOException {
    if (parser.isCurrentAlias() || !parser.currentToken().isScalarValue()) {
      throw TextFile.error(file, at, path + " holds an alias or a nested list; expected values");
    }
    return new Value(file, at, path, scalar(parser), '.');
  }

  private String path(String key) {
    return name.isEmpty() ? key : name + "." + key;
  }

  private static boolean isBlank(Item entry) {
    return entry.content() instanceof Value value && value.text().isEmpty();
  }

  private static String scalar(JsonParser parser) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : TextFile.trim(parser.getText());
  }

  private static int lineOf(JsonParser parser) {
    return parser.currentTokenLocation().getLineNr();
  }
}
