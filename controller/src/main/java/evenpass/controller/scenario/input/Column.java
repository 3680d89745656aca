package evenpass.controller.scenario.input;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A column of a table and the other names that people give it. Names are compared by their letters
 * and digits alone, so {@code Longitude (deg)} is {@code longitude_deg}. Each set of names is a
 * regular expression over lower-case letters and digits.
 *
 * @param spellings the sets of names, of which an earlier one is preferred
 * @param hints the names that are too vague to be taken, but may mean this column
 */
public record Column(String name, List<Pattern> spellings, Pattern hints) {
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  public static Column named(String name, String others) {
    String own = letters(name);
    return new Column(name, List.of(Pattern.compile(own + "|" + others)), Pattern.compile(own));
  }

  public static Column named(String name) {
    return named(name, letters(name));
  }

  /** Adds sets of names that count only where a table has none of the earlier ones. */
  public Column orElse(String... others) {
    Stream<Pattern> added = Stream.of(others).map(Pattern::compile);
    return new Column(name, Stream.concat(spellings.stream(), added).toList(), hints);
  }

  public Column suggestedFor(String names) {
    return new Column(name, spellings, Pattern.compile(names));
  }

  /** Returns a heading's letters and digits, in lower case. */
  public static String letters(String heading) {
    return NOT_A_LETTER.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  boolean matches(String heading) {
    String letters = letters(heading);
    return spellings.stream().anyMatch(names -> names.matcher(letters).matches());
  }

  /** Tells whether a heading is one of this column's names, or would get it as a suggestion. */
  public boolean mayBe(String heading) {
    return matches(heading) || isHintedAtBy(heading) || isMisspelledAs(heading);
  }

  boolean isHintedAtBy(String heading) {
    return hints.matcher(letters(heading)).matches();
  }

  /** Tells whether a heading is this column's name but for a slip or the unit. */
  boolean isMisspelledAs(String heading) {
    return Spelling.meant(heading, List.of(name)).isPresent();
  }
}
