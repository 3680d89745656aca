package evenpass.controller.scenario.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A CSV file. The header is the first line that has the required columns, which also settles the
 * separator. So a title above it does no harm.
 */
public final class CsvText {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int MAX_TITLE_LINES = 30;
  private static final int MAX_HEADINGS_NAMED = 8;
  private static final CsvFactory CSV =
      CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

  /** A line that may be the header, and the required columns that it lacks. */
  private record Header(
      int line, int endOffset, char separator, List<String> headings, List<Column> missing) {}

  private final Path file;
  private final String text;
  private final Header header;

  private CsvText(Path file, String text, Header header) {
    this.file = file;
    this.text = text;
    this.header = header;
  }

  /** Finds the header, or says what the file lacks or what else it is. */
  public static Table table(Path file, String text, Column... columns) {
    List<Column> required = List.of(columns);
    Header header = bestHeader(text, required);
    if (header.missing().isEmpty()) {
      char decimalMark = header.separator() == ';' ? ',' : '.';
      CsvText csv = new CsvText(file, text, header);
      return new Table(file, header.line(), header.headings(), decimalMark, csv::forEachRow);
    }
    String expected = "a CSV file with " + names(required);
    FileKind kind = FileKind.of(text);
    if (kind != FileKind.OTHER) {
      throw kind.error(file, expected);
    }
    String cause = "the header has no column " + names(header.missing());
    throw TextFile.error(file, header.line(), cause + advice(header.headings(), expected));
  }

  private static String advice(List<String> headings, String expected) {
    if (headings.isEmpty()) {
      return "; expected " + expected;
    }
    List<String> named = headings.stream().limit(MAX_HEADINGS_NAMED).map(Text::quote).toList();
    return "; add or rename columns, of which it has %s%s"
        .formatted(String.join(", ", named), named.size() < headings.size() ? " and more" : "");
  }

  public static boolean hasHeader(String text, Column... required) {
    return bestHeader(text, List.of(required)).missing().isEmpty();
  }

  /** Returns the first of the lines that lack the fewest of the required columns. */
  private static Header bestHeader(String text, List<Column> required) {
    Header best = new Header(1, 0, ',', List.of(), required);
    int offset = 0;
    for (int line = 1; line <= MAX_TITLE_LINES && offset < text.length(); line++) {
      int end = text.indexOf('\n', offset) < 0 ? text.length() : text.indexOf('\n', offset) + 1;
      String candidate = text.substring(offset, end);
      for (char separator : separatorsOf(candidate)) {
        List<String> headings = split(candidate, separator);
        List<Column> missing =
            required.stream().filter(c -> headings.stream().noneMatch(c::matches)).toList();
        if (missing.size() < best.missing().size()) {
          best = new Header(line, end, separator, headings, missing);
        }
        if (missing.isEmpty()) {
          return best;
        }
      }
      offset = end;
    }
    return best;
  }

  private void forEachRow(int maxRows, Table.CellsConsumer action) {
    int headerLine = header.line();

    // Counting lines costs little, and refuses a huge file before any of it is held as rows.
    int maxLines = headerLine + maxRows;
    if (text.lines().filter(row -> !row.isBlank()).limit(maxLines + 1L).count() > maxLines) {
      throw TextFile.error(file, maxLines + 1, "more rows than the limit of " + maxRows);
    }
    int line = headerLine + 1;
    int count = 0;
    try (Reader reader = new StringReader(text)) {
      long skipped = reader.skip(header.endOffset());
      try (JsonParser parser = parser(reader, header.separator())) {
        while (skipped < text.length() && parser.nextToken() == JsonToken.START_ARRAY) {
          List<String> cells = new ArrayList<>();
          while (parser.nextToken() == JsonToken.VALUE_STRING) {
            line = cells.isEmpty() ? headerLine + JsonText.line(parser) : line;
            addCell(cells, TextFile.trim(parser.getText()));
          }
          if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
            count++;
            action.accept(line, cells);
          }
          line++;
        }
      }
    } catch (StreamConstraintsException e) {
      throw TextFile.error(file, line, "a cell of millions of characters; is this the right file?");
    } catch (IOException e) {
      throw TextFile.error(file, line, "a quoted cell doesn't end properly; double any \" in it");
    }
    if (count == 0) {
      throw TextFile.error(file, headerLine, "no rows follow the header");
    }
  }

  /**
   * Beyond the header, empty cells are dropped, and one other is kept to show that there are more.
   */
  private void addCell(List<String> cells, String cell) {
    int columns = header.headings().size();
    if (cells.size() < columns || (cells.size() == columns && !cell.isEmpty())) {
      cells.add(cell);
    }
  }

  /** Split at a separator that it lacks, the line {@code id;;} would pass for one column, id. */
  private static List<Character> separatorsOf(String line) {
    List<Character> found = SEPARATORS.stream().filter(c -> line.indexOf(c) >= 0).toList();
    return found.isEmpty() ? List.of(',') : found;
  }

  private static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    try (JsonParser parser = parser(new StringReader(line), separator)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.VALUE_STRING && cells.size() <= Limits.TERMINALS + 1) {
        cells.add(TextFile.trim(parser.getText()));
      }
    } catch (IOException notWithThisSeparator) {
      cells.clear();
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static JsonParser parser(Reader reader, char separator) throws IOException {
    CsvParser parser = CSV.createParser(reader);
    // Trimming would swallow the tabs around an empty cell.
    parser.configure(CsvParser.Feature.TRIM_SPACES, separator != '\t');
    parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
    return parser;
  }

  private static String names(List<Column> columns) {
    return columns.stream().map(Column::name).collect(Collectors.joining(", "));
  }
}
