package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.output.SummaryFile;
import evenpass.simulator.report.RunReport;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits on waiting and energy, judged by what the simulated radios sent. */
@Tag("slow")
class LimitsTest {
  /** 36 terminals need 9 slots, or 0.45 s, for one burst each. */
  private static final String STRIP = "steps: 20000\npasses: 4\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"lookahead", "paper", "paper-moderated", "proportional-fair", "round-robin"})
  void everySchedulerKeepsBothLimits(String scheduler) throws Exception {
    Result result =
        simulate(
            STRIP
                + "max_wait_s: 0.7\nterminals: {grid: 6, energy_j_per_day: 3}\nscheduler: "
                + scheduler);
    assertThat(longestWaitS(result)).isLessThanOrEqualTo(0.7);
    assertThat(mostEnergyJ(result)).isBetween(2.0, 3.0);
    assertThat(result.missedLimits()).isEmpty();
  }

  @Test
  void aSimulationWithLimitsDeliversThePlan() throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder, STRIP + "max_wait_s: 0.7\nterminals: {grid: 6, energy_j_per_day: 3}");
    assertThat(TestRuns.simulate(scenario).rates()).isEqualTo(TestRuns.plan(scenario).rates());
  }

  @Test
  void lookaheadSpreadsTheEnergyOverThePassesAndGetsFarMoreForIt() throws Exception {
    String yaml = STRIP + "terminals: {grid: 6, energy_j_per_day: 2}\n";
    Result planned = plan(yaml);
    assertThat(planned.rates().leastBps())
        .isGreaterThan(3 * plan(yaml + "scheduler: paper").rates().leastBps());
    assertThat(
            planned.bursts().stream()
                .collect(
                    Collectors.groupingBy(
                        burst -> burst.slot() / 100,
                        Collectors.summingDouble(burst -> 0.05 * Decibels.toWatts(burst.capDbm()))))
                .values())
        .hasSize(4)
        .allMatch(joules -> joules > 0.2 * planned.energyJ());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "receiver: {rates: nr-low-se, residual: 0.02}\n",
        "scheduler: proportional-fair\n",
        "field: {traffic: {bps: 10}}\n",
        "field: {link_in_view_only: true}\n",
        "field: {message_loss: 0.2}\n",
        "adapt: true\nfield: {gain_error_db: 2, fading_db: 1, message_loss: 0.05}\n"
      })
  void aWaitIsKeptFromOnePassToTheNext(String more) throws Exception {
    Scenario scenario =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(60, ""),
                Missions.exampleOrbit(Missions.START) + ", hours: 3",
                "slot_ms: 1000\nsteps: 100000\nmax_wait_s: 90\n" + more));
    Result result = TestRuns.simulate(scenario);
    assertThat(result.timeline().contacts()).hasSizeGreaterThan(1);
    assertThat(longestWaitS(result)).isBetween(20.0, 90.0);
    assertThat(result.missedLimits()).isEmpty();
  }

  @Test
  void aDemandIsSpreadOutToKeepTheWait() throws Exception {
    Result result = plan(STRIP + "max_wait_s: 2\nterminals: {grid: 4, demand_bps: 20000}");
    assertThat(longestWaitS(result)).isLessThanOrEqualTo(2);
    assertThat(result.terminals())
        .allMatch(own -> own.rateBps() >= 20_000 && own.rateBps() < 24_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lookahead", "paper"})
  void aWaitThatIsTooShortIsAnsweredWithOneThatIsKept(String scheduler) throws Exception {
    String yaml = STRIP + "terminals: {grid: 6}\nscheduler: " + scheduler + "\nmax_wait_s: ";
    MissedLimit missed = onlyMissedLimit(plan(yaml + 0.2));
    assertThat(missed.key()).isEqualTo("max_wait_s");
    assertThat(missed.explanation()).contains("36 terminals were waiting at once", "0.45 s");
    assertThat(missed.suggested()).isLessThan(0.7);

    Result again = plan(yaml + missed.suggested());
    assertThat(again.missedLimits()).isEmpty();
    assertThat(longestWaitS(again)).isLessThanOrEqualTo(missed.suggested());
  }

  @ParameterizedTest
  @CsvSource({"'', 0.01, could send nothing", "'max_wait_s: 1', 0.3, ran out of energy"})
  void tooLittleEnergyIsAnsweredWithEnough(String wait, double joules, String cause)
      throws Exception {
    String yaml = STRIP + wait + "\nterminals: {grid: 4, min_power_dbm: 30, energy_j_per_day: %s}";
    Result starved = plan(yaml.formatted(joules));
    MissedLimit missed = onlyMissedLimit(starved);
    assertThat(mostEnergyJ(starved)).isLessThanOrEqualTo(joules);
    assertThat(missed.key()).isEqualTo("terminals.energy_j_per_day");
    assertThat(missed.explanation()).contains(cause);

    Result again = plan(yaml.formatted(missed.suggested()));
    assertThat(again.missedLimits()).isEmpty();
    assertThat(again.rates().leastBps()).isPositive();
  }

  @Test
  void aMissedLimitIsInTheSummaryAndTheReport() throws Exception {
    Result result = plan(STRIP + "terminals: {grid: 6}\nscheduler: paper\nmax_wait_s: 0.2");
    Baselines baselines = BaselineRuns.forPlan(TestRuns.setup(result.scenario()));
    StringWriter summary = new StringWriter();
    StringWriter report = new StringWriter();
    SummaryFile.write(result, baselines, summary);
    RunReport.write(result, baselines, report);
    assertThat(summary.toString())
        .contains("missed_limits", "\"suggested\" : " + onlyMissedLimit(result).suggested());
    assertThat(report.toString()).contains("waited longer than max_wait_s");
  }

  @Test
  void aDeadTerminalIsNamedAndCostsTheOthersNoLimit() throws Exception {
    Result result = simulate(STRIP + "terminals: {grid: 4}\nmax_wait_s: 6\nfield: {dead: [t005]}");
    assertThat(onlyMissedLimit(result).explanation()).startsWith("Terminal 't005' waited longer");
    assertThat(result.terminals().stream().filter(own -> own.longestWaitS() > 6)).hasSize(1);
  }

  @Test
  void aRosterColumnLimitsOnlyItsOwnTerminal() throws Exception {
    Files.writeString(folder.resolve("t.csv"), "id,lat,lon,energy_j_per_day\na,0,0,1\nb,0,0.01,\n");
    List<TerminalResult> terminals =
        simulate(STRIP + "terminals: {file: t.csv}\nfield: {message_loss: 0.1}").terminals();
    assertThat(terminals.get(0).energyJ()).isBetween(0.5, 1.0);
    assertThat(terminals.get(1).energyJ()).isGreaterThan(10);
  }

  private Result plan(String yaml) throws IOException {
    Scenario scenario = Tools.scenario(folder, yaml);
    return TestRuns.plan(scenario);
  }

  private Result simulate(String yaml) throws Exception {
    Scenario scenario = Tools.scenario(folder, yaml);
    Result result = TestRuns.simulate(scenario);
    assertThat(result.simulation().violations()).isZero();
    return result;
  }

  private static MissedLimit onlyMissedLimit(Result result) {
    assertThat(result.missedLimits()).hasSize(1);
    return result.missedLimits().get(0);
  }

  private static double longestWaitS(Result result) {
    return result.terminals().stream()
        .mapToDouble(TerminalResult::longestWaitS)
        .max()
        .orElseThrow();
  }

  private static double mostEnergyJ(Result result) {
    return result.terminals().stream().mapToDouble(TerminalResult::energyJ).max().orElseThrow();
  }
}
