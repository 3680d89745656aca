package evenpass.simulator.report;

import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Who was granted what, on a grid of time against terminals. In a short run a cell is one grant.
 *
 * @param hasOpenSlots whether the cells also count bursts in open slots, whose cap is their power
 * @param rows the id of each row's first terminal, in the order in which they come into view
 */
record GrantGrid(
    int slotsPerColumn,
    int terminalsPerRow,
    List<String> rows,
    List<Cell> cells,
    boolean hasOpenSlots) {
  private static final int MOST_SINGLE_GRANTS = 10_000;
  private static final int MOST_SINGLE_ROWS = 1000;
  private static final int BINNED_COLUMNS = 125;
  private static final int BINNED_ROWS = 80;

  /**
   * The grants to one row in one column.
   *
   * @param lost how many of them were not sent, or not decoded
   */
  record Cell(int column, int row, int grants, int lost, double meanCapDbm) {
    private Cell plus(Cell other) {
      int both = grants + other.grants;
      double capDbm = meanCapDbm + (other.meanCapDbm - meanCapDbm) * other.grants / both;
      return new Cell(column, row, both, lost + other.lost, capDbm);
    }
  }

  static GrantGrid of(Result result) {
    List<Integer> order = byRise(result);
    boolean few = result.bursts().size() <= MOST_SINGLE_GRANTS;
    int slotsPerColumn = few ? 1 : Downsampling.binWidth(result.timeline().slots(), BINNED_COLUMNS);
    int terminalsPerRow = Downsampling.binWidth(order.size(), few ? MOST_SINGLE_ROWS : BINNED_ROWS);

    List<String> rows = new ArrayList<>();
    int[] rowOf = new int[result.terminals().size()];
    for (int i = 0; i < order.size(); i++) {
      rowOf[order.get(i)] = i / terminalsPerRow;
      if (i % terminalsPerRow == 0) {
        rows.add(result.scenario().terminals().get(order.get(i)).id());
      }
    }
    Map<Long, Cell> cells = new LinkedHashMap<>();
    for (BurstRecord burst : result.bursts()) {
      int column = (int) (burst.slot() / slotsPerColumn);
      int row = rowOf[burst.terminal()];
      Cell cell = new Cell(column, row, 1, burst.decoded() ? 0 : 1, burst.capDbm());
      cells.merge((long) column * rows.size() + row, cell, Cell::plus);
    }
    return new GrantGrid(
        slotsPerColumn,
        terminalsPerRow,
        rows,
        List.copyOf(cells.values()),
        result.scenario().usesRadioLink());
  }

  private static List<Integer> byRise(Result result) {
    return IntStream.range(0, result.terminals().size())
        .filter(terminal -> result.terminals().get(terminal).wasInView())
        .boxed()
        .sorted(Comparator.comparingLong(result.visibility()::firstRiseSlot))
        .toList();
  }
}
