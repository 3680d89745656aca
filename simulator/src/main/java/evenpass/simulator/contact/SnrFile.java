package evenpass.simulator.contact;

import evenpass.common.budget.Decibels;
import evenpass.common.error.Text;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.CsvText;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Table;
import evenpass.controller.scenario.input.TextFile;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.RepeatingForecast;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A pass read from a CSV file with a column for each terminal and a row for each slot. */
public final class SnrFile implements Pass {
  private static final Column SLOT = Column.named("slot");
  private static final double LIMIT_DB = 150;

  private final List<String> ids = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();
  private long lastSlot;

  private SnrFile(Path file) {
    Table table = CsvText.table(file, TextFile.read(file, Limits.SNR_TABLE_MIB), SLOT);
    Table.Row header = table.header();
    Set<String> seen = new HashSet<>();
    for (int column = 0; column < header.size(); column++) {
      if (column != table.indexOf(SLOT)) {
        String id = new Value(file, header.line(), "the id", header.get(column).text(), '.').id();
        if (!seen.add(id)) {
          throw TextFile.error(file, header.line(), "the id " + Text.quote(id) + " is repeated");
        }
        ids.add(id);
        columns.add(column);
      }
    }
    if (ids.isEmpty() || ids.size() > Limits.TERMINALS) {
      throw TextFile.error(
          file, header.line(), "expected 'slot' and from 1 to " + Limits.TERMINALS + " ids");
    }
    table.forEachRow(
        Limits.SLOTS_IN_A_PASS,
        row -> {
          if (row.size() < header.size()) {
            throw TextFile.error(
                file,
                row.line(),
                "%s cells where the header has %s; leave a cell empty for a terminal that is out of view"
                    .formatted(row.size(), header.size()));
          }
          add(row);
        });
  }

  /** Returns a scenario whose forecast is a table of SNRs at one full power. */
  public static Scenario scenario(Path file, int slotMs, double bandwidthHz, double maxPowerDbm) {
    SnrFile snrs = new SnrFile(file);
    Scenario paper = ScenarioFile.paper();
    return new Scenario(
        String.valueOf(file.getFileName()),
        paper.beam(),
        paper.run(),
        Timing.usual(slotMs),
        bandwidthHz,
        paper.hardware(),
        paper.targetErrorRate(),
        snrs.ids.stream()
            .map(id -> new Terminal(id, null, maxPowerDbm, 0, 1, Double.POSITIVE_INFINITY))
            .toList(),
        new RepeatingForecast(snrs),
        paper.maxWaitS(),
        paper.consumption(),
        paper.field());
  }

  @Override
  public int slots() {
    return rows.size();
  }

  @Override
  public double snr(int slot, int terminal) {
    return rows.get(slot)[terminal];
  }

  private void add(Table.Row row) {
    long expected = lastSlot + 1;
    lastSlot = row.get(SLOT).whole(0, Long.MAX_VALUE);
    if (!rows.isEmpty() && lastSlot != expected) {
      throw row.get(SLOT).expected(expected + ", since each row is the next slot");
    }
    double[] snrs = new double[ids.size()];
    for (int terminal = 0; terminal < snrs.length; terminal++) {
      Value cell = row.get(columns.get(terminal));
      if (!cell.text().isEmpty()) {
        snrs[terminal] = Decibels.toRatio(cell.number(-LIMIT_DB, LIMIT_DB));
      }
    }
    rows.add(snrs);
  }
}
