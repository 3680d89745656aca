package evenpass.simulator.result;

import evenpass.simulator.contact.Span;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The times in which a terminal has no satellite in view, with those at the start and the end of
 * the run.
 *
 * @param coveredShare the rest of the run
 */
public record CoverageGaps(int count, double longestS, double coveredShare) {
  /** Returns each terminal's gaps, in the order of the roster. */
  public static List<CoverageGaps> of(Result result) {
    return IntStream.range(0, result.terminals().size()).mapToObj(t -> of(result, t)).toList();
  }

  private static CoverageGaps of(Result result, int terminal) {
    long slots = result.timeline().slots();
    LongSummaryStatistics gaps =
        result.visibility().gaps(terminal).stream().mapToLong(Span::slots).summaryStatistics();
    return new CoverageGaps(
        (int) gaps.getCount(),
        (double) (Math.max(0, gaps.getMax()) * result.scenario().timing().slotMs()) / 1000,
        (double) (slots - gaps.getSum()) / (double) slots);
  }
}
