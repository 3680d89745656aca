package evenpass.simulator.report;

import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The terminals that were in view, from the worst-served to the best.
 *
 * @param inView how many there were, which is more than the ranks if those are thinned
 */
record RateRanking(int inView, List<Rank> ranks, double paperLeastBps, double upperBoundBps) {
  static final int MOST_TERMINALS = 10_000;

  /** A terminal, whose rank is 1 if it is the worst-served. */
  record Rank(int rank, String id, double rateBps, long bursts, double longestWaitS) {}

  static RateRanking of(Result result, Baselines baselines) {
    List<TerminalResult> ranked = ranked(result);
    List<Rank> ranks = new ArrayList<>();
    for (int i : Downsampling.indices(ranked.size(), MOST_TERMINALS)) {
      TerminalResult own = ranked.get(i);
      ranks.add(
          new Rank(i + 1, own.terminal().id(), own.rateBps(), own.sent(), own.longestWaitS()));
    }
    return new RateRanking(
        ranked.size(), ranks, baselines.paperMinRateBps(), baselines.upperBoundBps());
  }

  static List<TerminalResult> ranked(Result result) {
    return result.inView().stream()
        .sorted(Comparator.comparingDouble(TerminalResult::rateBps))
        .toList();
  }
}
