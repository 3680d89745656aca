package evenpass.controller.scenario.input;

import evenpass.common.error.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rows under a header, from a CSV file or from the points of a GeoJSON file. */
public final class Table {
  private static final Logger LOG = LoggerFactory.getLogger(Table.class);
  private static final int MAX_NAMED_COLUMNS = 200;

  /** A file format's part in reading a table. */
  interface Source {
    /** Hands over each row that isn't blank, and refuses a file that has none. */
    void forEachRow(int maxRows, CellsConsumer action);
  }

  /** Takes the cells of the row on a line. */
  interface CellsConsumer {
    void accept(int line, List<String> cells);
  }

  /** One line of the table. */
  public record Row(Table table, int line, List<String> cells) {
    public int size() {
      return cells.size();
    }

    public Value get(int index) {
      String name = index < table.headings.size() ? table.headings.get(index) : "";
      String text = index < cells.size() ? cells.get(index) : "";
      return new Value(table.file, line, name, text, table.decimalMark);
    }

    /** Returns the cell of a required column. */
    public Value get(Column column) {
      return get(table.indexOf(column));
    }

    /** Returns the cell, unless it is empty or the table has no such column. */
    public Optional<Value> find(Column column) {
      int index = table.indexOf(column);
      return index < 0
          ? Optional.empty()
          : Optional.of(get(index)).filter(v -> !v.text().isEmpty());
    }
  }

  private final Path file;
  private final Source source;
  private final int headerLine;
  private final List<String> headings;
  private final char decimalMark;
  private final Map<Column, Integer> indices = new HashMap<>();

  Table(Path file, int headerLine, List<String> headings, char decimalMark, Source source) {
    this.file = file;
    this.headerLine = headerLine;
    this.headings = headings;
    this.decimalMark = decimalMark;
    this.source = source;
  }

  /** Reads a CSV file that must have these columns, and warns of any others. */
  public static Table read(Path file, Column... columns) {
    Table table = CsvText.table(file, TextFile.read(file, Limits.TABLE_MIB), columns);
    table.warnOfColumnsOtherThan(List.of(columns));
    return table;
  }

  /** Returns the header as a row, for a table whose headings are data. */
  public Row header() {
    return new Row(this, headerLine, headings);
  }

  /** Returns the column's place, or -1. */
  public int indexOf(Column column) {
    return indices.computeIfAbsent(column, this::search);
  }

  /** Makes the column at this place count as one that no heading names. */
  public void assign(Column column, int index) {
    indices.put(column, index);
  }

  /** Returns the cells at one place of each row, up to any error, which is not reported. */
  public List<String> cells(int index, int maxRows) {
    List<String> found = new ArrayList<>();
    CellsConsumer keep = (line, cells) -> found.add(new Row(this, line, cells).get(index).text());
    new Errors().attempt(() -> source.forEachRow(maxRows, keep));
    return found;
  }

  /** Hands over each row that isn't blank. The errors of several rows are thrown together. */
  public void forEachRow(int maxRows, Consumer<Row> action) {
    Errors errors = new Errors();
    CellsConsumer take = (line, cells) -> errors.attempt(() -> action.accept(row(line, cells)));
    errors.attempt(() -> source.forEachRow(maxRows, take));
    errors.throwIfAny();
  }

  /** Names the columns other than these in one warning, each with what may have been meant. */
  public void warnOfColumnsOtherThan(List<Column> known) {
    Set<Integer> used = known.stream().map(this::indexOf).collect(Collectors.toSet());
    List<String> ignored =
        IntStream.range(0, headings.size())
            .filter(i -> !used.contains(i) && !headings.get(i).isEmpty())
            .mapToObj(headings::get)
            .distinct()
            .toList();
    if (!ignored.isEmpty()) {
      String named =
          ignored.stream()
              .limit(MAX_NAMED_COLUMNS)
              .map(heading -> Text.quote(heading) + suggestion(heading, known))
              .collect(Collectors.joining(", "));
      String more = ignored.size() > MAX_NAMED_COLUMNS ? " and more" : "";
      LOG.warn("{}: ignoring the column{} {}{}", file, ignored.size() > 1 ? "s" : "", named, more);
    }
  }

  private String suggestion(String heading, List<Column> known) {
    return known.stream()
        .filter(column -> column.isHintedAtBy(heading))
        .findFirst()
        .or(() -> known.stream().filter(column -> column.isMisspelledAs(heading)).findFirst())
        .filter(column -> indexOf(column) < 0)
        .map(column -> " (did you mean '" + column.name() + "'?)")
        .orElse("");
  }

  private Row row(int line, List<String> cells) {
    if (cells.size() > headings.size()) {
      String cause =
          "more cells than the header's %s; put quotes around a cell that holds the separator";
      throw TextFile.error(file, line, cause.formatted(headings.size()));
    }
    return new Row(this, line, cells);
  }

  /** Two of the preferred names are an error. Of two later names, the first in the file counts. */
  private int search(Column column) {
    int[] found = matching(column.spellings().get(0));
    int[] exact =
        Arrays.stream(found).filter(i -> column.name().equalsIgnoreCase(headings.get(i))).toArray();
    int[] best = exact.length > 0 ? exact : found;
    if (best.length > 1) {
      String both = Text.quote(headings.get(best[0])) + " and " + Text.quote(headings.get(best[1]));
      String cause = "both %s could be the column %s; rename one".formatted(both, column.name());
      throw TextFile.error(file, headerLine, cause);
    }
    IntStream later = column.spellings().stream().flatMapToInt(n -> Arrays.stream(matching(n)));
    return best.length == 1 ? best[0] : later.findFirst().orElse(-1);
  }

  private int[] matching(Pattern names) {
    return IntStream.range(0, headings.size())
        .filter(i -> names.matcher(Column.letters(headings.get(i))).matches())
        .toArray();
  }
}
