package evenpass.controller.scenario;

import static evenpass.controller.scenario.RosterColumns.ALTITUDE;
import static evenpass.controller.scenario.RosterColumns.DEMAND;
import static evenpass.controller.scenario.RosterColumns.DUTY_CYCLE;
import static evenpass.controller.scenario.RosterColumns.EIRP;
import static evenpass.controller.scenario.RosterColumns.ENERGY;
import static evenpass.controller.scenario.RosterColumns.GAIN;
import static evenpass.controller.scenario.RosterColumns.ID;
import static evenpass.controller.scenario.RosterColumns.LAT;
import static evenpass.controller.scenario.RosterColumns.LON;
import static evenpass.controller.scenario.RosterColumns.MASK;
import static evenpass.controller.scenario.RosterColumns.PLAIN_ID;
import static evenpass.controller.scenario.RosterColumns.POWER;
import static evenpass.controller.scenario.RosterColumns.SLEEP;
import static evenpass.controller.scenario.RosterColumns.WEIGHT;
import static java.util.Objects.requireNonNull;

import evenpass.common.budget.Licence;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.CsvText;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.FileKind;
import evenpass.controller.scenario.input.GeoJsonText;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Table;
import evenpass.controller.scenario.input.TextFile;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a list of terminals from CSV or GeoJSON, and reports what it leaves out. */
public final class RosterFile {
  private static final Logger LOG = LoggerFactory.getLogger(RosterFile.class);

  /** What station lists put for a value that nobody knows. No number here is a possible one. */
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?i)|#?n/?a|nan|null|none|unknown|\\\\N|[-?\u2013\u2014]+"
              + "|([-\u2212]0*(9{3,6}|3276[78])|\\+?9{5,6})([.,]\\d+)?");

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|average|mean):?");

  /**
   * What a terminal has unless its row says otherwise.
   *
   * @param powerDbm NaN if the scenario states none
   */
  record Defaults(
      double powerDbm,
      double gainDbi,
      double demandBps,
      double energyJPerDay,
      boolean sleeps,
      Licence licence,
      double powerStepDb) {}

  private final Path file;
  private final Defaults defaults;
  private final Map<String, Integer> lines = new HashMap<>();
  private final List<Terminal> terminals = new ArrayList<>();
  private Table.@Nullable Row firstWithoutPosition;
  private int withoutPosition;
  private int unknownHeights;

  private RosterFile(Path file, Defaults defaults) {
    this.file = file;
    this.defaults = defaults;
  }

  static List<Terminal> read(Path file, Defaults defaults) {
    return new RosterFile(file, defaults).terminals();
  }

  /** Reads the ids alone. The file may have no other column. */
  public static List<String> ids(Path file) {
    String text = TextFile.read(file, Limits.TABLE_MIB);
    boolean hasPositions = isGeoJson(text) || CsvText.hasHeader(text, LAT, LON);
    Table table = hasPositions ? table(file, text) : tableOfIds(file, text);
    List<String> ids = new ArrayList<>();
    table.forEachRow(
        Limits.TERMINALS,
        row -> {
          // A terminal may get its key before it gets its position.
          if (!hasPositions || row.find(ID).isPresent() || hasPosition(row)) {
            ids.add(row.get(ID).id());
          }
        });
    IdColumn.warnOfChangedIds(file, ids);
    return ids;
  }

  /** A CSV file may have a line of JSON for a title. */
  private static boolean isGeoJson(String text) {
    return FileKind.of(text) == FileKind.JSON
        && (text.contains("\"Feature") || text.contains("\"geometry\""));
  }

  private static Table table(Path file, String text) {
    if (isGeoJson(text)) {
      Table table = GeoJsonText.table(file, text);
      if (!IdColumn.find(file, table)) {
        throw new BadInputException(file + ": the features have no id; give each an id or a name");
      }
      return table;
    }
    // A line of labels may stand above the header, and then the one with a plain id counts.
    Column id = firstFound(names -> CsvText.hasHeader(text, names, LAT, LON), PLAIN_ID, ID, LAT);
    Table table = CsvText.table(file, text, id, LAT, LON);
    // If there are no ids, requiring that column throws an error that lists the headings.
    return IdColumn.find(file, table) ? table : CsvText.table(file, text, ID, LAT, LON);
  }

  private static Table tableOfIds(Path file, String text) {
    Column id = firstFound(names -> CsvText.hasHeader(text, names), PLAIN_ID, ID, IdColumn.LIKELY);
    Table table = CsvText.table(file, text, id);
    return IdColumn.find(file, table) ? table : CsvText.table(file, text, ID);
  }

  /** Returns the first of these columns that the file has, or else the id's usual names. */
  private static Column firstFound(Predicate<Column> isFound, Column... columns) {
    return Stream.of(columns).filter(isFound).findFirst().orElse(ID);
  }

  /** A row that ends between its latitude and its longitude was cut short, which is an error. */
  private static boolean hasPosition(Table.Row row) {
    Table table = row.table();
    boolean cutShort = (row.size() > table.indexOf(LAT)) != (row.size() > table.indexOf(LON));
    return cutShort || !(isUnknown(row.get(LAT)) || isUnknown(row.get(LON)));
  }

  private static boolean isUnknown(Value cell) {
    return UNKNOWN.matcher(cell.text()).matches();
  }

  private List<Terminal> terminals() {
    Table table = table(file, TextFile.read(file, Limits.TABLE_MIB));
    table.warnOfColumnsOtherThan(RosterColumns.ALL);
    table.forEachRow(Limits.TERMINALS, this::add);
    List<String> gaps = new ArrayList<>();
    Table.Row first = firstWithoutPosition;
    if (first != null) {
      if (terminals.isEmpty()) {
        Column unknown = isUnknown(first.get(LAT)) ? LAT : LON;
        throw first.get(unknown).expected("degrees, and no other row has a position either");
      }
      String rows = count(withoutPosition, "row");
      gaps.add("left out %s with no position, the first on line %s".formatted(rows, first.line()));
    }
    if (unknownHeights > 0) {
      gaps.add("took " + count(unknownHeights, "height") + " marked unknown as 0 m");
    }
    if (!gaps.isEmpty()) {
      LOG.warn("{}: {}", file, String.join("; ", gaps));
    }
    IdColumn.warnOfChangedIds(file, terminals.stream().map(Terminal::id).toList());
    String last = terminals.get(terminals.size() - 1).id();
    if (SUMMARY.matcher(last).matches()) {
      LOG.warn(
          "{}: the last row, {}, is read as a terminal; delete it if it sums up the others",
          file,
          Text.quote(last));
    }
    return List.copyOf(terminals);
  }

  private void add(Table.Row row) {
    if (!hasPosition(row)) {
      if (withoutPosition++ == 0) {
        firstWithoutPosition = row;
      }
      return;
    }
    // A wrong cell gets a placeholder, so that the rest of the row is checked too.
    Errors errors = new Errors();
    String id = errors.read(() -> newId(row)).orElse("");
    Place place =
        new Place(
            errors.read(() -> row.get(LAT).latitudeDeg()).orElse(0.0),
            errors.read(() -> row.get(LON).longitudeDeg()).orElse(0.0),
            errors.read(() -> altitudeM(row)).orElse(0.0));
    double powerDbm = cell(row, POWER, RosterColumns::powerDbm, errors).orElse(defaults.powerDbm());
    double gainDbi = cell(row, GAIN, RosterColumns::gainDbi, errors).orElse(defaults.gainDbi());
    double weight = cell(row, WEIGHT, v -> v.number(0.001, 1000), errors).orElse(1.0);
    double demandBps =
        cell(row, DEMAND, RosterColumns::demandBps, errors).orElse(defaults.demandBps());
    OptionalDouble maskDeg =
        cell(row, MASK, v -> OptionalDouble.of(v.number(0, 90)), errors)
            .orElse(OptionalDouble.empty());
    double energyJ =
        cell(row, ENERGY, RosterColumns::energyJPerDay, errors).orElse(defaults.energyJPerDay());
    boolean sleeps = cell(row, SLEEP, Value::yesOrNo, errors).orElse(defaults.sleeps());
    Licence licence =
        new Licence(
            cell(row, DUTY_CYCLE, RosterColumns::dutyCycle, errors)
                .orElse(defaults.licence().dutyCycle()),
            cell(row, EIRP, RosterColumns::powerDbm, errors)
                .orElse(defaults.licence().maxEirpDbm()));
    errors.throwIfAny();
    terminals.add(
        new Terminal(id, place, powerDbm, gainDbi, weight, demandBps, maskDeg, energyJ, sleeps)
            .under(licence, defaults.powerStepDb()));
  }

  private String newId(Table.Row row) {
    String id = row.get(ID).id();
    Integer before = lines.putIfAbsent(id, row.line());
    if (before != null) {
      String cause =
          IdColumn.looksChanged(id)
              ? "a spreadsheet seems to have rounded the ids, so " + IdColumn.ADVICE
              : "ids must differ";
      throw row.get(ID).error(Text.quote(id) + " is repeated from line " + before + "; " + cause);
    }
    return id;
  }

  /** Returns what an optional cell means, or nothing if it is empty or wrong. */
  private static <T> Optional<T> cell(
      Table.Row row, Column column, Function<Value, T> meaning, Errors errors) {
    return row.find(column).flatMap(value -> errors.read(() -> meaning.apply(value)));
  }

  private double altitudeM(Table.Row row) {
    Optional<Value> cell = row.find(ALTITUDE);
    if (cell.isPresent() && isUnknown(cell.get())) {
      unknownHeights++;
      return 0;
    }
    return cell.map(RosterColumns::altitudeM).orElse(0.0);
  }

  private static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Reads the positions alone. */
  public static List<Place> places(Path file) {
    Defaults none =
        new Defaults(
            0, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, false, Licence.UNLIMITED, 1);
    return read(file, none).stream().map(terminal -> requireNonNull(terminal.place())).toList();
  }
}
