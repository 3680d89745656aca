package evenpass.simulator.report;

import evenpass.controller.visibility.Terminal;
import evenpass.simulator.result.CoverageGaps;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SatelliteLoad;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Each satellite's load, and each terminal's gaps in coverage.
 *
 * @param terminals how many the roster has, which may be more than are kept
 * @param coverage the longest gap first
 * @param rows fewer of the same terminals, with the times of their gaps
 */
record ConstellationCharts(
    List<SatelliteLoad> satellites, int terminals, List<Covered> coverage, List<GapRow> rows) {
  private static final int MOST_ROWS = 60;
  private static final int MOST_GAPS_IN_A_ROW = 500;

  record Covered(int rank, String id, CoverageGaps gaps) {}

  /** The times are from the first slot: the start and the end of each gap, in turn. */
  record GapRow(String id, double[] edgesS) {}

  static Optional<ConstellationCharts> of(Result result) {
    if (!result.contacts().isConstellation()) {
      return Optional.empty();
    }
    List<Terminal> roster = result.scenario().terminals();
    List<CoverageGaps> gaps = CoverageGaps.of(result);
    List<Integer> ranked =
        IntStream.range(0, roster.size())
            .boxed()
            .sorted(Comparator.comparingDouble(t -> -gaps.get(t).longestS()))
            .toList();
    List<Covered> coverage = new ArrayList<>();
    for (int i : Downsampling.indices(ranked.size(), RateRanking.MOST_TERMINALS)) {
      coverage.add(new Covered(i + 1, roster.get(ranked.get(i)).id(), gaps.get(ranked.get(i))));
    }
    List<GapRow> rows =
        Downsampling.evenly(ranked, MOST_ROWS).stream()
            .map(t -> new GapRow(roster.get(t).id(), edgesS(result, t)))
            .toList();
    return Optional.of(
        new ConstellationCharts(SatelliteLoad.of(result), roster.size(), coverage, rows));
  }

  private static double[] edgesS(Result result, int terminal) {
    return result.visibility().gaps(terminal).stream()
        .limit(MOST_GAPS_IN_A_ROW)
        .flatMapToLong(gap -> LongStream.of(gap.fromSlot(), gap.untilSlot()))
        .mapToDouble(slot -> (double) slot * result.scenario().timing().slotS())
        .toArray();
  }
}
