package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the schedulers to figures from an independent implementation, in kbit/s. */
class ReferenceTest {
  @ParameterizedTest
  @CsvSource({"2, 176.18", "3, 199.33", "4, 216.85", "5, 230.06", "10, 271.92", "20, 313.38"})
  @Tag("slow")
  void algorithmOneOverAHundredPasses(int nSic, double leastKbps) {
    assertThat(plan("paper", nSic, 100).rates().leastBps() / 1000)
        .isCloseTo(leastKbps, withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({
    "paper, 2, 0", "paper, 4, 98.86", "paper, 20, 234.24",
    "proportional-fair, 3, 54.76", "proportional-fair, 4, 41.85", "proportional-fair, 10, 128.40"
  })
  void onePass(String scheduler, int nSic, double leastKbps) {
    assertThat(plan(scheduler, nSic, 1).rates().leastBps() / 1000)
        .isCloseTo(leastKbps, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 20, 256})
  void moderationGivesEachSlotTheRateOfPropositionTwo(int nSic) {
    Map<Long, List<BurstRecord>> slots =
        plan("paper-moderated", nSic, 2).bursts().stream()
            .collect(Collectors.groupingBy(BurstRecord::slot));
    assertThat(slots).hasSize(200);
    for (List<BurstRecord> slot : slots.values()) {
      double[] limits =
          slot.stream().mapToDouble(burst -> Decibels.toRatio(burst.snrDb())).toArray();
      double bits = 5e5 * Sic.rates(Sic.moderate(limits))[0];
      assertThat(slot)
          .hasSize(nSic)
          .allMatch(burst -> Math.abs((double) burst.payloadBits() / bits - 1) < 0.001);
    }
  }

  @Test
  void roundRobinGivesEachSlotToTheNextTerminal() {
    assertThat(plan("round-robin", 4, 3).bursts())
        .hasSize(300)
        .allMatch(burst -> burst.terminal() == burst.slot() % 256);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lookahead", "paper", "paper-moderated", "round-robin", "proportional-fair"})
  void aSimulationWithNoFaultsDeliversExactlyThePlan(String scheduler) throws Exception {
    Scenario scenario = paper(scheduler, 4, 3);
    Result simulated = TestRuns.simulate(scenario);
    assertThat(simulated.terminals()).isEqualTo(plan(scheduler, 4, 3).terminals());
    assertThat(simulated.simulation().violations()).isZero();
    assertThat(simulated.simulation().fallbackSlots()).isZero();
  }

  @Test
  @Tag("slow")
  void servesEveryStationThatARealSatelliteSees() throws Exception {
    Scenario buoys = ScenarioFile.read(Tools.shared("scenarios/buoys.yaml"));
    Result result =
        TestRuns.simulate(buoys.with(buoys.run().withScheduler("paper")), buoys.timeline());
    assertThat(result.inView()).hasSize(760);
    assertThat(result.rates().leastBps()).isCloseTo(83, within(1.0));
    assertThat(result.rates().meanBps()).isCloseTo(702, withinPercentage(2));
    assertThat(result.simulation().violations()).isZero();
  }

  private static Result plan(String scheduler, int nSic, int passes) {
    Scenario scenario = paper(scheduler, nSic, passes);
    return TestRuns.plan(scenario);
  }

  private static Scenario paper(String scheduler, int nSic, int passes) {
    return ScenarioFile.paper()
        .with(new Run(scheduler, nSic, passes, OptionalDouble.empty(), 1, OptionalLong.of(50_000)));
  }

  @Test
  @Tag("slow")
  void lightTrafficFromRealStationsTakesAFewJoules(@TempDir Path folder) throws Exception {
    Path file = Tools.shared("scenarios/buoys.yaml");
    String yaml =
        Files.readString(file).replace("../data", file.resolveSibling("../data").toString());
    Scenario buoys = Tools.scenario(folder, yaml + "field: {traffic: {bps: 10}}");
    Result result = TestRuns.simulate(buoys);
    assertThat(result.energyJ()).isLessThan(10);
    assertThat(result.sent()).isLessThan(5000);
    assertThat(result.inView().stream().filter(own -> own.rateBps() >= 9)).hasSizeGreaterThan(380);
  }
}
