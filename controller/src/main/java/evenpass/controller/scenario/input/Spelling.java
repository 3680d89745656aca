package evenpass.controller.scenario.input;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses what someone meant to type. */
public final class Spelling {
  private static final int LONGEST_NAME = 100;
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll}{2})(?=\\p{Lu}\\p{Ll})");

  /** The units of each kind of quantity. */
  private static final List<Pattern> QUANTITIES =
      Stream.of(
              "[mu]?s|secs?|seconds|minutes|h|hours|slots",
              "[kmg]?hz",
              "[kmg]?bps",
              "db[mw]?|m?w|watts",
              "db[id]?",
              "k?j|joules|wh|mah",
              "k?m|ft",
              "deg|degrees|rad",
              "k",
              "ppm|ppb",
              "per|day")
          .map(Pattern::compile)
          .toList();

  private Spelling() {}

  /** Returns the choice that the fewest edits lead to, however many those are. */
  public static String nearest(String typed, Collection<String> choices) {
    String word = shortened(typed).toLowerCase(Locale.ROOT);
    return Collections.min(
        choices,
        Comparator.comparingInt(
            choice -> {
              String lower = choice.toLowerCase(Locale.ROOT);
              // A name that only lacks its unit is nearer than any typing slip.
              return lower.startsWith(word) ? 0 : edits(word, lower);
            }));
  }

  /**
   * Returns the choice that has the same words, but for slips, abbreviations and the unit. So
   * {@code min_wait_s} is not taken for {@code max_wait_s}, although few letters differ.
   */
  public static Optional<String> meant(String typed, Collection<String> choices) {
    List<String> alike =
        choices.stream().filter(choice -> hasSameWords(shortened(typed), choice)).toList();
    return alike.isEmpty() ? Optional.empty() : Optional.of(nearest(typed, alike));
  }

  /** Tells whether two names that mean the same also state the same unit, or none. */
  static boolean haveSameUnit(String typed, String meant) {
    return Column.letters(typed).equals(Column.letters(meant))
        || unit(words(shortened(typed))).equals(unit(words(meant)));
  }

  private static boolean hasSameWords(String typed, String choice) {
    List<String> own = words(typed);
    List<String> other = words(choice);
    String joined = String.join("", own);
    if (joined.equals(String.join("", other)) || joined.equals(String.join("", stem(other)))) {
      return true;
    }
    if (unit(other).isEmpty()) {
      return areAlike(own, other);
    }
    if (unit(own).isEmpty()) {
      // A name in the plural with no unit is a count, as "slots" is beside "slot_ms".
      return areAlike(own, other)
          || (areAlike(own, stem(other)) && !joined.equals(String.join("", stem(other)) + "s"));
    }
    return areAlike(stem(own), stem(other))
        && areSameQuantity(unit(own).get(0), unit(other).get(0));
  }

  private static boolean areSameQuantity(String unit, String other) {
    return QUANTITIES.stream()
        .anyMatch(units -> units.matcher(unit).matches() && units.matcher(other).matches());
  }

  private static boolean areAlike(List<String> typed, List<String> meant) {
    return typed.size() == meant.size()
        && IntStream.range(0, typed.size()).allMatch(i -> isSlip(typed.get(i), meant.get(i)));
  }

  /** A short word is near to many others, so fewer changes of it count. */
  private static boolean isSlip(String typed, String meant) {
    if (typed.equals(meant)
        || (typed.length() >= 3 && meant.startsWith(typed))
        || Arrays.equals(typed.chars().sorted().toArray(), meant.chars().sorted().toArray())) {
      return true;
    }
    if (meant.length() > 4) {
      return edits(typed, meant) <= (meant.length() < 8 ? 1 : 2);
    }
    boolean lacksALetter = typed.length() < meant.length() && typed.length() > 1;
    boolean repeatsALetter = singled(typed).equals(singled(meant));
    // A word with another first letter is more often another word, as "lead" is beside "dead".
    boolean differsInside =
        meant.length() == 4 && typed.length() == 4 && typed.charAt(0) == meant.charAt(0);
    return edits(typed, meant) == 1
        && (lacksALetter || repeatsALetter || typed.equals(meant + "s") || differsInside);
  }

  private static String singled(String word) {
    return word.replaceAll("(.)\\1+", "$1");
  }

  private static List<String> words(String name) {
    return BETWEEN_WORDS
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Returns the words before the unit. */
  private static List<String> stem(List<String> words) {
    int end = words.size();
    while (end > 1 && areSameQuantity(words.get(end - 1), words.get(end - 1))) {
      end--;
    }
    return words.subList(0, end);
  }

  private static List<String> unit(List<String> words) {
    return words.subList(stem(words).size(), words.size());
  }

  private static String shortened(String typed) {
    return typed.substring(0, Math.min(typed.length(), LONGEST_NAME));
  }

  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replace, Math.min(row[j], row[j + 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
