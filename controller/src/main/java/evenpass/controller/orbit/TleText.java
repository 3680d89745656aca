package evenpass.controller.orbit;

import evenpass.common.error.Text;
import evenpass.controller.scenario.input.TextFile;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.orekit.errors.OrekitException;
import org.orekit.propagation.analytical.tle.TLE;

/** Reads two-line element sets, with or without name lines. */
final class TleText {
  private static final int LENGTH = 69;
  private static final int EPHEMERIS_TYPE_COLUMN = 62;

  /** The second form is a line that was cut short after its catalogue number. */
  private static final Pattern DATA_LINE =
      Pattern.compile("[12] ++[0-9A-Z]?\\d{1,5}[A-Z]? .{20,}|[12] [0-9A-Z]\\d{4}[A-Z]?( .*)?");

  private final Path file;
  private final CatalogueBuilder catalogue;
  private String name = "";
  private String first = "";
  private int firstNumber;

  TleText(Path file, CatalogueBuilder catalogue) {
    this.file = file;
    this.catalogue = catalogue;
  }

  static boolean isDataLine(String line) {
    return (line.startsWith("1 ") || line.startsWith("2 ")) && DATA_LINE.matcher(line).matches();
  }

  void read(String text) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      accept(++number, lines.next());
    }
    if (!first.isEmpty()) {
      leaveOut(first, number, "the file ends before line 2 of an element set");
    }
  }

  /** Takes the next line: a name, a comment, or either line of a set. */
  void accept(int number, String raw) {
    String line = TextFile.trim(raw).replace('\u00a0', ' ');
    if (line.isEmpty() || line.startsWith("#")) {
      return;
    }
    char kind = isDataLine(line) ? line.charAt(0) : '0';
    if (kind != '2' && !first.isEmpty()) {
      endSet(number);
    }
    if (kind == '0') {
      name = line.startsWith("0 ") ? TextFile.trim(line.substring(2)) : line;
    } else if (kind == '1') {
      first = line;
      firstNumber = number;
    } else if (first.isEmpty()) {
      leaveOut(line, number, "expected line 1 of an element set");
    } else {
      catalogue.add(name, catalogueNumber(first), () -> parse(number, line));
      forgetSet();
    }
  }

  /** Says that the next line belongs to another set. */
  void endSet(int number) {
    if (!first.isEmpty()) {
      leaveOut(first, number, "expected line 2 of an element set");
    }
    forgetSet();
  }

  private void leaveOut(String line, int number, String cause) {
    catalogue.leaveOut(name, catalogueNumber(line), TextFile.error(file, number, cause));
    forgetSet();
  }

  private void forgetSet() {
    name = "";
    first = "";
  }

  private static int catalogueNumber(String line) {
    return Catalogue.number(line.substring(2, 7).strip());
  }

  private ElementSet parse(int secondNumber, String second) {
    String one = checked(firstNumber, first);
    String two = checked(secondNumber, second);
    ElementSet.checkEphemerisType(
        Character.digit(one.charAt(EPHEMERIS_TYPE_COLUMN), 10), file, firstNumber);
    // Published sets do have a day 0, and a day 366 in a year of 365 days.
    if (field(one, 20, 23) > 366) {
      throw TextFile.error(
          file, firstNumber, "the epoch is day " + one.substring(20, 23) + ", which no year has");
    }
    if (field(two, 8, 16) > 180) {
      throw TextFile.error(file, secondNumber, "the inclination must be at most 180 degrees");
    }
    if (field(two, 52, 63) <= 0) {
      throw TextFile.error(file, secondNumber, "the mean motion must be above 0");
    }
    try {
      return new ElementSet(() -> new TLE(one, two, Earth.UTC));
    } catch (OrekitException | IllegalArgumentException e) {
      throw TextFile.error(
          file, secondNumber, "not a valid element set: " + Text.oneLine(Text.reason(e)));
    }
  }

  /** Returns NaN for what is not a number, which Orekit then refuses. */
  private static double field(String line, int from, int to) {
    try {
      return Double.parseDouble(line.substring(from, to));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Returns the line without whatever follows its checksum. */
  private String checked(int number, String line) {
    if (line.length() < LENGTH) {
      throw TextFile.error(
          file, number, "a TLE line has " + LENGTH + " characters, but this has " + line.length());
    }
    int sum = 0;
    for (int i = 0; i < LENGTH - 1; i++) {
      char c = line.charAt(i);
      sum += c == '-' ? 1 : Math.max(0, Character.digit(c, 10));
    }
    String last = line.substring(LENGTH - 1, LENGTH);
    if (Character.digit(last.charAt(0), 10) != sum % 10) {
      String cause =
          "bad checksum: the line ends in %s but adds up to %s; copy the elements again from their"
              + " source";
      throw TextFile.error(file, number, cause.formatted(Text.quote(last), sum % 10));
    }
    return line.substring(0, LENGTH);
  }
}
