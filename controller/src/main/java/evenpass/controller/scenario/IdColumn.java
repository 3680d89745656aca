package evenpass.controller.scenario;

import static evenpass.controller.scenario.RosterColumns.ID;

import evenpass.common.error.Text;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Table;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the ids of a terminals file, and notices those that a spreadsheet has changed. */
final class IdColumn {
  private static final Logger LOG = LoggerFactory.getLogger(IdColumn.class);

  /** The headings that may stand over ids, where none has one of the usual names. */
  static final Column LIKELY =
      Column.named(
          "id",
          "id.*|.*(id|ident|identifier|name|code|key|tag|ref|eui|addr|address|serial|number)"
              + "|.*(no|nr|num)|sn|esn|mac|msisdn|wban");

  /** A measurement, a date or a time differs from row to row too, but names no terminal. */
  private static final Pattern READING = Pattern.compile("[-+]?\\d*[.,:/-]\\d[\\d.,:/ TZ+-]*");

  private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d+");
  private static final Pattern LONG_NUMBER = Pattern.compile("[1-9]\\d{11,}");

  /** A spreadsheet keeps 15 digits, and only six of a number that it has saved as 3.00234E+14. */
  private static final Pattern ENDS_IN_ZEROS = Pattern.compile("\\d{15}0+|\\d{6}0{6,}");

  private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";

  /** A hexadecimal id such as 12E34 has neither a decimal mark nor a sign, and isn't among them. */
  private static final Pattern REWRITTEN =
      Pattern.compile(
          String.join(
              "|",
              "\\d([.,]\\d+e[-+]?|e\\+)\\d+",
              "\\d{4,}[.,]0+",
              "[1-9]\\d{0,2}([,. '\\h]\\d{3}){4,}([.,]0+)?",
              "\\d\\d?-" + MONTH + "(-\\d+)?",
              "\\d\\d?/\\d\\d?/\\d{4}",
              "#{3,}|#(name\\?|value!|ref!|num!|n/a)"),
          Pattern.CASE_INSENSITIVE);

  static final String ADVICE =
      "import the original list with that column formatted as text, and save it again";

  private IdColumn() {}

  /**
   * Makes sure that the table has a column of ids, and tells whether it could. Where no heading has
   * a usual name, a likely one counts, or else the first column whose cells could be ids.
   */
  static boolean find(Path file, Table table) {
    if (table.indexOf(ID) < 0) {
      guess(table).ifPresent(index -> table.assign(ID, index));
    }
    if (table.indexOf(ID) < 0) {
      return false;
    }
    String heading = table.header().get(ID).text();
    if (!Column.letters(heading).equals(ID.name())) {
      String source = heading.isEmpty() ? "the column with no heading" : Text.quote(heading);
      LOG.info("{}: taking the ids from {}", file, source);
    }
    return true;
  }

  static boolean looksChanged(String id) {
    return REWRITTEN.matcher(id).matches()
        || (LONG_NUMBER.matcher(id).matches() && ENDS_IN_ZEROS.matcher(id).matches());
  }

  static void warnOfChangedIds(Path file, List<String> ids) {
    List<String> numbers = ids.stream().filter(LONG_NUMBER.asMatchPredicate()).toList();
    // Some true numbers end in zeros too, but not most of a list.
    boolean areRounded =
        2 * numbers.stream().filter(IdColumn::looksChanged).count() > numbers.size();
    List<String> changed =
        ids.stream()
            .filter(id -> areRounded ? looksChanged(id) : REWRITTEN.matcher(id).matches())
            .toList();
    if (!changed.isEmpty()) {
      LOG.warn(
          "{}: a spreadsheet seems to have rounded or rewritten {} of the ids, such as {}, which no"
              + " device will match; {}",
          file,
          changed.size(),
          Text.quote(changed.get(0)),
          ADVICE);
    }
  }

  /** A likely heading is taken even if its ids repeat, so that the error names the repeat. */
  private static Optional<Integer> guess(Table table) {
    List<String> headings = table.header().cells();
    Predicate<Integer> isLikely = i -> LIKELY.mayBe(headings.get(i));
    List<Integer> free =
        IntStream.range(0, Math.min(headings.size(), Limits.COLUMNS_TRIED_FOR_IDS))
            .filter(i -> RosterColumns.ALL.stream().noneMatch(c -> c.mayBe(headings.get(i))))
            .boxed()
            .sorted(Comparator.comparing(i -> !isLikely.test(i)))
            .toList();
    return free.stream()
        .filter(i -> couldBeIds(table, i, i == 0 || isLikely.test(i)))
        .findFirst()
        .or(() -> free.stream().filter(isLikely).findFirst());
  }

  private static boolean couldBeIds(Table table, int index, boolean mayBeNumbers) {
    List<String> cells = table.cells(index, Limits.TERMINALS);
    cells.removeIf(String::isEmpty);
    return !cells.isEmpty()
        && new HashSet<>(cells).size() == cells.size()
        && cells.stream().noneMatch(READING.asMatchPredicate())
        && (mayBeNumbers || cells.stream().noneMatch(WHOLE_NUMBER.asMatchPredicate()));
  }
}
