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

/**
 * A YAML mapping. Its values stay text until they are asked for, so an id of 007 is not 7.
 *
 * <p>A wrong key or value is noted, and reading goes on with the default, so that one run finds all
 * of a file's errors. Whoever reads a section therefore ends with {@link #throwIfAnyErrors}.
 */
public final class Section {
  /**
   * The content is a {@link Value}, a list of them, or a section.
   *
   * @param isMalformed whether an error has been noted for its form, which needs no second one
   */
  private record Item(int line, Object content, boolean isMalformed) {}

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
  public static Section empty(Object file) {
    return new Section(file, 1, "", new Errors(Limits.SHOWN_SCENARIO_ERRORS));
  }

  public static Section read(Path file) {
    Section root = empty(file);
    String text = TextFile.read(file, Limits.SCENARIO_MIB).replace('\u00a0', ' ');
    FileKind kind = FileKind.of(text);
    if (kind.isMarkup()) {
      throw kind.error(file, "a scenario in YAML");
    }
    String readable = YamlSyntax.withoutMalformedValues(text, root::note);
    try (YAMLParser parser = new YAMLFactory().createParser(readable)) {
      JsonToken first = parser.nextToken();
      if (first == JsonToken.START_OBJECT) {
        root.fill(parser, 1);
      } else if (first != null && !scalar(parser).isEmpty()) {
        throw root.error("expected a scenario: YAML with lines such as 'n_sic: 4'");
      }
      if (parser.nextToken() != null && !scalar(parser).isEmpty()) {
        root.note(JsonText.line(parser), "a second document; a file holds one scenario");
      }
    } catch (IOException e) {
      root.note(YamlSyntax.line(e), YamlSyntax.cause(e));
      root.throwIfAnyErrors();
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
      // A key that the file has already is suggested only if it has the very same letters.
      Optional<String> meant =
          Spelling.meant(key, known)
              .filter(other -> !has(other) || Column.letters(other).equals(Column.letters(key)));
      String hint = meant.map(other -> "; did you mean '" + path(other) + "'?").orElse(".");
      String choices = " The keys here are " + String.join(", ", known);
      note(lineOf(key), "unknown key " + Text.quote(path(key)) + hint + choices);
      meant
          .filter(other -> !has(other) && Spelling.haveSameUnit(key, other))
          .ifPresent(other -> entries.put(other, requireNonNull(entries.remove(key))));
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
    if (entry != null && !entry.isMalformed() && !isBlank(entry)) {
      refuse(key, "holds a value; expected keys, indented on the lines below it");
    }
    return new Section(file, lineOf(key), path(key), errors);
  }

  public Optional<Value> find(String key) {
    Item entry = entries.get(key);
    if (entry == null || entry.isMalformed()) {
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

  /**
   * Returns a copy in which each value listed under these keys, at any depth, gives way to others.
   */
  public Section replaceInLists(Set<String> keys, Function<String, List<String>> others) {
    Section copy = new Section(file, line, name, errors);
    entries.forEach(
        (key, item) -> {
          Object content = item.content();
          if (content instanceof Section section) {
            content = section.replaceInLists(keys, others);
          } else if (keys.contains(key)) {
            content =
                list(key).stream()
                    .flatMap(value -> others.apply(value.text()).stream().map(value::withText))
                    .toList();
          }
          copy.entries.put(key, new Item(item.line(), content, item.isMalformed()));
        });
    return copy;
  }

  public double number(String key, double least, double most, double otherwise) {
    return read(key, value -> value.number(least, most)).orElse(otherwise);
  }

  public OptionalDouble optionalNumber(String key, double least, double most) {
    return read(key, v -> OptionalDouble.of(v.number(least, most))).orElse(OptionalDouble.empty());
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
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      String lower = TextFile.trim(key).toLowerCase(Locale.ROOT);
      int keyLine = JsonText.line(parser);
      if (has(lower)) {
        note(keyLine, Text.quote(path(lower)) + " is given twice; keep one");
      }
      entries.put(lower, item(parser, path(lower), keyLine, depth));
    }
  }

  private Item item(YAMLParser parser, String path, int keyLine, int depth) throws IOException {
    JsonToken token = parser.nextToken();
    if (token == JsonToken.START_OBJECT && depth < Limits.NESTING) {
      Section section = new Section(file, keyLine, path, errors);
      section.fill(parser, depth + 1);
      return new Item(keyLine, section, false);
    }
    if (token == JsonToken.START_OBJECT) {
      note(keyLine, "nested deeper than the limit of " + Limits.NESTING);
      parser.skipChildren();
      return new Item(keyLine, List.of(), true);
    }
    if (token != JsonToken.START_ARRAY) {
      return value(parser, path, keyLine)
          .map(value -> new Item(keyLine, value, false))
          .orElse(new Item(keyLine, List.of(), true));
    }
    List<Value> values = new ArrayList<>();
    int count = 0;
    for (; parser.nextToken() != JsonToken.END_ARRAY; count++) {
      value(parser, path, JsonText.line(parser)).ifPresent(values::add);
    }
    return new Item(keyLine, values, values.size() < count);
  }

  /** Anything but a plain value is noted as an error, and passed over. */
  private Optional<Value> value(YAMLParser parser, String path, int at) throws IOException {
    if (!parser.isCurrentAlias() && parser.currentToken().isScalarValue()) {
      return Optional.of(new Value(file, at, path, scalar(parser), '.'));
    }
    if (!parser.getText().equals(YamlSyntax.MALFORMED)) {
      note(at, path + " holds an alias or a nested list; expected values");
    }
    parser.skipChildren();
    return Optional.empty();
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
}
