package evenpass.controller.scenario.input;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an angle in degrees and minutes, with or without seconds. */
final class Sexagesimal {
  private static final String FRACTION = "(\\d{1,2}(?:[.,]\\d+)?)";
  private static final String MINUTE_MARK = "['′’‘´`]";
  private static final String DEGREES =
      "([-+\u2212\u2013]?)(\\d{1,3})(?:\\h*(?:[°º˚:]|deg)\\h*|-|\\h+)";
  private static final String BEFORE_SECONDS = "(?:\\h*(?:" + MINUTE_MARK + "|:)\\h*|-|\\h+)";
  private static final String SECOND_MARK = "(?:[\"″”“]|" + MINUTE_MARK + "{2})";
  private static final String SECONDS = BEFORE_SECONDS + FRACTION + "\\h*" + SECOND_MARK + "?";
  private static final Pattern ANGLE =
      Pattern.compile(DEGREES + FRACTION + "(?:" + SECONDS + "|\\h*" + MINUTE_MARK + "?)");
  private static final Pattern LETTERS =
      Pattern.compile("(\\d)d\\h*([\\d.,]+)m(?:\\h*([\\d.,]+)s)?");

  private Sexagesimal() {}

  /** Rewrites {@code 48d12m30s} with marks, so that its last letter is not taken for south. */
  static String withMarks(String text) {
    return LETTERS.matcher(text).replaceFirst("$1°$2'$3");
  }

  /** Returns NaN for what is not such an angle. */
  static double degrees(String text) {
    Matcher parts = ANGLE.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    double minutes = number(parts.group(3));
    double seconds = parts.group(4) == null ? 0 : number(parts.group(4));
    if (minutes >= 60 || seconds > 60 || (parts.group(4) != null && minutes % 1 != 0)) {
      return Double.NaN;
    }
    // With a single division, 48°12' is the very same number as 48.2.
    double degrees = (number(parts.group(2)) * 3600 + minutes * 60 + seconds) / 3600;
    return parts.group(1).isEmpty() || parts.group(1).equals("+") ? degrees : -degrees;
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
