package evenpass.simulator.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.error.BadInputException;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.TestRuns;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir private Path folder;

  @Test
  void scoresAreThoseOfSinglePlansAndStayUnderTheBound() throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder, "n_sic: 3\npasses: 2\nsteps: 500\nstrip: {slots: 20}\nterminals: {grid: 5}");
    Sweep sweep = Sweep.run(scenario, percent -> {});

    for (String scheduler : sweep.schedulers()) {
      Result alone =
          TestRuns.plan(
              scenario.with(scenario.run().withScheduler(scheduler)), scenario.timeline());
      assertThat(sweep.natural(scheduler, 3).rates()).isEqualTo(alone.rates());
      for (int nSic : Sweep.N_SICS) {
        assertThat(sweep.natural(scheduler, nSic).rates().leastBps())
            .isPositive()
            .isLessThanOrEqualTo(sweep.upperBoundBps(nSic));
      }
    }
    assertThat(sweep.shuffled(Schedulers.PAPER, 3).ratesBps())
        .isNotEqualTo(sweep.natural(Schedulers.PAPER, 3).ratesBps());
  }

  @Test
  void thePapersSumRateIsTheReferences() {
    Scenario paper = ScenarioFile.paper();
    Coverage coverage = Coverage.of(paper, paper.forecast().passes(100));
    assertThat(coverage.sumRateShareBps()).isCloseTo(449_920, within(10.0));
  }

  @Test
  void aShuffleFollowsItsSeedAndKeepsEverySlot() {
    Timeline natural = ScenarioFile.paper().timeline();
    assertThat(snrs(ShuffledPass.shuffle(natural, 1)))
        .containsExactlyInAnyOrder(snrs(natural))
        .isEqualTo(snrs(ShuffledPass.shuffle(natural, 1)))
        .isNotEqualTo(snrs(ShuffledPass.shuffle(natural, 2)));
  }

  @Test
  void aFailedJobIsReportedAsItself() {
    BadInputException fault = new BadInputException("too large");
    Runnable failing =
        () -> {
          throw fault;
        };
    assertThatThrownBy(() -> ParallelJobs.runAll(List.of(failing), percent -> {})).isSameAs(fault);
  }

  private static double[] snrs(Timeline timeline) {
    return LongStream.range(0, timeline.slots())
        .mapToDouble(slot -> timeline.snr(slot, 0))
        .toArray();
  }
}
