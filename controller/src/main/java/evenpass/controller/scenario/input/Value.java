package evenpass.controller.scenario.input;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.net.Ids;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A piece of text from a file, which knows where it stands and so can explain itself.
 *
 * @param name the key or column
 * @param decimalMark the mark that the file is likely to use for fractions
 */
public record Value(Object file, int line, String name, String text, char decimalMark) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");
  private static final Pattern SPACED =
      Pattern.compile("[+-]?\\d{1,3}([ _'\\h]\\d{3})+([.,]\\d+)?");

  /** Thousands that can't be misread, since there are two groups or a fraction follows. */
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*((?!\\1)[.,]\\d+)?");

  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}([.,])\\d{3}");
  private static final Pattern COMPASS =
      Pattern.compile("([NSEW]?)\\h*(.*?)\\h*[°º]?\\h*([NSEW]?)", Pattern.CASE_INSENSITIVE);
  private static final Pattern TWO_WHOLE_NUMBERS = Pattern.compile(".?\\d+(-|\\h+)\\d+");
  private static final Pattern WATTS = Pattern.compile("(?i).*\\d\\h*[mk]?w(atts?)?");
  private static final Pattern TIME =
      Pattern.compile("(\\d{4})[-/](\\d\\d)[-/](\\d\\d)(?:[T ] *(\\d\\d?:[\\d:.,]+))? *(.*)");

  private static final int MAX_POWER_DBM = 80;

  /** Enough for any double in full. On a far longer text the patterns would run for hours. */
  private static final int MAX_LENGTH = 400;

  /** Returns the value of a command-line option, which stands on no line. */
  public static Value ofOption(String option, String text) {
    return new Value("", 0, option, text.strip(), '.');
  }

  /** Returns another text that stands in the same place. */
  public Value withText(String other) {
    return new Value(file, line, name, other, decimalMark);
  }

  public BadInputException error(String cause) {
    String message = name + " " + cause;
    return line == 0 ? new BadInputException(message) : TextFile.error(file, line, message);
  }

  /** Returns an error that shows the text, and says what would be accepted. */
  public BadInputException expected(String what) {
    return error("is " + (text.isEmpty() ? "empty" : Text.quote(text)) + "; expected " + what);
  }

  public double number(double least, double most) {
    checkLength();
    double number = parse(text);
    if (!(number >= least && number <= most)) {
      throw expected("a number from " + plain(least) + " to " + plain(most));
    }
    // 1,250 is a fraction in some countries and over a thousand in others.
    if (Math.abs(number) * 1000 <= Math.max(most, -least)) {
      Matcher grouped = THOUSANDS.matcher(text);
      if (grouped.matches() && grouped.group(1).charAt(0) != decimalMark) {
        throw expected(
            "it spelled so that it can't be misread: %s or %s0"
                .formatted(plain(Math.rint(number * 1000)), text.replace(',', '.')));
      }
    }
    return number;
  }

  public long whole(long least, long most) {
    checkLength();
    double number = parse(text);
    if (number >= (double) least && number <= (double) most && number == Math.rint(number)) {
      if (Math.abs(number) < 0x1p53) {
        return (long) number((double) least, (double) most);
      }
      // A double can't hold every long.
      BigInteger exact = new BigDecimal(canonical(text)).toBigInteger();
      if (exact.bitLength() < Long.SIZE) {
        return exact.longValue();
      }
    }
    throw expected("a whole number from " + least + " to " + most);
  }

  public double powerDbm() {
    checkLength();
    if (WATTS.matcher(text).matches() || parse(text) > MAX_POWER_DBM) {
      throw expected("dBm up to " + MAX_POWER_DBM + ", not watts or milliwatts (1 W is 30 dBm)");
    }
    return withText(text.replaceFirst("(?i)\\h*dBm$", "")).number(-60, MAX_POWER_DBM);
  }

  public double latitudeDeg() {
    double degrees = angle("NS");
    if (!(Math.abs(degrees) <= 90)) {
      throw expected("degrees from -90 to 90, such as -44.79 or 44.79 S, or 44°47'24\" S");
    }
    return degrees;
  }

  /** Returns a longitude from -180 to 180. */
  public double longitudeDeg() {
    double degrees = angle("EW");
    if (!(degrees >= -180 && degrees <= 360)) {
      throw expected("degrees from -180 to 360, such as -87.31 or 87.31 W, or 87°18.6' W");
    }
    // In decimal, so that 272.69 is the very same number as -87.31.
    return degrees > 180
        ? BigDecimal.valueOf(degrees).subtract(BigDecimal.valueOf(360)).doubleValue()
        : degrees;
  }

  /** Reads a date and time, which is in UTC unless it has an offset. */
  public Instant time() {
    checkLength();
    Matcher parts = TIME.matcher(text.toUpperCase(Locale.ROOT));
    try {
      if (parts.matches()) {
        String clock = Objects.requireNonNullElse(parts.group(4), "00:00").replace(',', '.');
        // Java reads no more decimals than those of a nanosecond.
        clock = clock.replaceFirst("(\\.\\d{9})\\d+$", "$1");
        String offset = parts.group(5).replaceFirst("^(UTC|GMT) *", "");
        return LocalDate.parse(parts.group(1) + "-" + parts.group(2) + "-" + parts.group(3))
            .atTime(LocalTime.parse(clock.indexOf(':') == 1 ? "0" + clock : clock))
            .toInstant(offset.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset));
      }
    } catch (DateTimeException e) {
      // Refused below, like any other text that is no time.
    }
    throw expected("a time such as 2026-04-27T10:36:00Z or 2026-04-27 12:36 +02:00");
  }

  public boolean yesOrNo() {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "y", "1" -> true;
      case "false", "no", "off", "n", "0" -> false;
      default -> throw expected("true or false");
    };
  }

  public String id() {
    Optional<String> fault = Ids.fault(text);
    if (fault.isPresent()) {
      throw error(Text.quote(text) + " " + fault.get());
    }
    return text;
  }

  /** Returns the file that this names, which must exist. */
  public Path path() {
    Path path = namedPath();
    if (!Files.exists(path) || Files.isDirectory(path)) {
      throw error(
          "names %s, which is not a file; paths are relative to %s"
              .formatted(Text.oneLine(path.toString()), file));
    }
    return path;
  }

  /** Returns the path that this names, taken from the folder of the file that it stands in. */
  public Path namedPath() {
    try {
      return Path.of(file.toString()).resolveSibling(text.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw expected("a path");
    }
  }

  private void checkLength() {
    if (text.length() > MAX_LENGTH) {
      throw expected("at most " + MAX_LENGTH + " characters");
    }
  }

  /** The compass letters are the positive one and then the negative one. */
  private double angle(String compass) {
    checkLength();
    Matcher parts = COMPASS.matcher(Sexagesimal.withMarks(text));
    if (!parts.matches()) {
      return Double.NaN;
    }
    String letter = (parts.group(1) + parts.group(3)).toUpperCase(Locale.ROOT);
    double degrees = parse(parts.group(2));
    // With no letter and no mark, "48 12" may be a decimal that has lost its point.
    if (Double.isNaN(degrees) && !TWO_WHOLE_NUMBERS.matcher(text).matches()) {
      degrees = Sexagesimal.degrees(parts.group(2));
    }
    if (letter.isEmpty()) {
      return degrees;
    }
    if (letter.length() > 1 || !compass.contains(letter) || degrees < 0) {
      return Double.NaN;
    }
    return compass.startsWith(letter) ? degrees : -degrees;
  }

  /** Returns NaN for what is not a number. */
  private static double parse(String text) {
    return Double.parseDouble(canonical(text));
  }

  /** Spells a number, or else NaN, as Java does. */
  private static String canonical(String text) {
    String number = text.replace('\u2212', '-').replace('\u2013', '-');
    if (!NUMBER.matcher(number).matches()) {
      Matcher grouped = GROUPED.matcher(number);
      if (grouped.matches()) {
        number = number.replace(grouped.group(1), "");
      } else if (SPACED.matcher(number).matches()) {
        number = number.replaceAll("[ _'\\h]", "");
      } else {
        return "NaN";
      }
    }
    return number.replace(',', '.');
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
