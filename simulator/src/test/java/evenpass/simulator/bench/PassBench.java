package evenpass.simulator.bench;

import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.TestRuns;
import java.util.List;
import java.util.stream.Stream;

/**
 * What {@code lookahead} takes to plan one pass of the paper's scenario to a given least rate, warm
 * and on one thread. A row has the worst time and the worst rate of all the seeds.
 */
final class PassBench {
  private static final long STEPS = 500_000;
  private static final int SEEDS = 10;
  private static final int WARM_UP_PASSES = 3;
  private static final int MOST_PERCENT = 10;

  private record Goal(int nSic, int leastKbps) {}

  private PassBench() {}

  static List<BenchResult> rows() {
    return Stream.of(
            new Goal(3, 157),
            new Goal(4, 215),
            new Goal(5, 223),
            new Goal(10, 279),
            new Goal(20, 321))
        .map(PassBench::row)
        .toList();
  }

  private static BenchResult row(Goal goal) {
    Scenario paper = ScenarioFile.paper();
    Timeline timeline = paper.timeline();
    Run run = paper.run().withNSic(goal.nSic()).withSteps(STEPS);
    for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
      TestRuns.plan(paper.with(run), timeline);
    }

    double mostS = 0;
    double leastKbps = Double.POSITIVE_INFINITY;
    for (int seed = 1; seed <= SEEDS; seed++) {
      long startNanos = System.nanoTime();
      Result result = TestRuns.plan(paper.with(run.withSeed(seed)), timeline);
      mostS = Math.max(mostS, (double) (System.nanoTime() - startNanos) / 1e9);
      leastKbps = Math.min(leastKbps, result.rates().leastBps() / 1000);
    }
    double percent = 100 * mostS / ((double) timeline.slots() * paper.timing().slotS());
    return new BenchResult(
        "Planning a pass, N_SIC = %d, %,d steps, worst of %d seeds"
            .formatted(goal.nSic(), STEPS, SEEDS),
        "%.0f ms, %.1f%% of the pass, %.1f kbit/s".formatted(mostS * 1000, percent, leastKbps),
        "under %d%%, at %d kbit/s".formatted(MOST_PERCENT, goal.leastKbps()),
        percent < MOST_PERCENT && leastKbps >= goal.leastKbps());
  }
}
