package evenpass.simulator.sweep;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.RateStatistics;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.util.List;

/**
 * What a sweep keeps of one plan, so that the plan's bursts can be let go.
 *
 * @param ratesBps those of the terminals that were in view, in the roster's order
 * @param missedLimits the scenario's keys for the limits that the plan breaks
 */
public record SweepScore(double[] ratesBps, double energyJ, List<String> missedLimits) {
  static SweepScore of(Result result) {
    return new SweepScore(
        result.inView().stream().mapToDouble(TerminalResult::rateBps).toArray(),
        result.energyJ(),
        result.missedLimits().stream().map(MissedLimit::key).toList());
  }

  public RateStatistics rates() {
    return RateStatistics.of(ratesBps);
  }
}
