package evenpass.controller.scenario.input;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Guesses what someone meant to type. */
public final class Spelling {
  private Spelling() {}

  /** Returns the choice that the fewest edits lead to. */
  public static String nearest(String typed, Collection<String> choices) {
    String word = typed.substring(0, Math.min(typed.length(), 100)).toLowerCase(Locale.ROOT);
    return Collections.min(
        choices,
        Comparator.comparingInt(
            choice -> {
              String lower = choice.toLowerCase(Locale.ROOT);
              // A name that only lacks its unit is nearer than any typing slip.
              return lower.startsWith(word) ? 0 : edits(word, lower);
            }));
  }

  /** Tells whether a word is another but for swapped letters, or one edit for each four letters. */
  static boolean isSlip(String typed, String meant) {
    return Math.abs(typed.length() - meant.length()) <= 2
        && (edits(typed, meant) <= Math.min(2, meant.length() / 4)
            || Arrays.equals(typed.chars().sorted().toArray(), meant.chars().sorted().toArray()));
  }

  /** Tells whether a key is a slip for another, and not that key with a unit of its own. */
  static boolean isSlipInSameUnit(String typed, String meant) {
    int unit = meant.lastIndexOf('_');
    return isSlip(typed, meant) && (unit < 0 || typed.endsWith(meant.substring(unit)));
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
