package evenpass.simulator.output;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each {@code T}, as CSV that programs read exactly and spreadsheets don't
 * run.
 */
public final class Csv<T> {
  private static final MathContext DIGITS = new MathContext(10);
  private static final Pattern FORMULA = Pattern.compile("(?s)(?![+-]?\\d+(\\.\\d+)?$)[=+@-].*");

  private final List<String> names = new ArrayList<>();
  private final List<Function<T, @Nullable Object>> columns = new ArrayList<>();

  /** Adds a column, and returns this table. */
  public Csv<T> column(String name, Function<T, @Nullable Object> cell) {
    names.add(name);
    columns.add(cell);
    return this;
  }

  /** Adds a column for a part that only some rows have. The cells of the others are empty. */
  public <P> Csv<T> column(String name, Function<T, @Nullable P> part, Function<P, Object> cell) {
    return column(name, row -> Optional.ofNullable(part.apply(row)).map(cell).orElse(null));
  }

  /** Writes the header and these rows. */
  public void write(List<T> rows, Writer out) throws IOException {
    row(out, names);
    for (T each : rows) {
      List<@Nullable Object> cells = new ArrayList<>(columns.size());
      columns.forEach(column -> cells.add(column.apply(each)));
      row(out, cells);
    }
  }

  /** Writes a line of strings, numbers and booleans. Null makes an empty cell. */
  public static void row(Writer out, List<? extends @Nullable Object> cells) throws IOException {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object cell : cells) {
      if (cell instanceof Double number) {
        line.add(number(number));
      } else if (cell instanceof String text) {
        line.add(text(text));
      } else {
        line.add(Objects.toString(cell, ""));
      }
    }
    out.write(line.toString());
  }

  private static String number(double number) {
    // Half of a run's numbers are whole.
    if (number == (int) number) {
      return Integer.toString((int) number);
    }
    return Double.isFinite(number) ? rounded(number).stripTrailingZeros().toPlainString() : "";
  }

  /** Converting a double exactly is slow, and needed only at the extremes and near a tie. */
  private static BigDecimal rounded(double number) {
    int decimals = DIGITS.getPrecision() - 1 - (int) Math.floor(Math.log10(Math.abs(number)));
    double scaled = number * Math.pow(10, decimals);
    return Math.abs(scaled - Math.rint(scaled)) < 0.49
        ? BigDecimal.valueOf(Math.round(scaled), decimals)
        : BigDecimal.valueOf(number).round(DIGITS);
  }

  /** An apostrophe in front is what tells a spreadsheet that a cell is text. */
  private static String text(String text) {
    String safe = FORMULA.matcher(text).matches() ? "'" + text : text;
    boolean quoted = safe.contains(",") || safe.contains("\"") || safe.contains(";");
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
