package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A licence's limits in plans and simulations. A duty cycle of 0.5% is 18 bursts of a second. */
@Tag("slow")
class LicenceRunTest {
  private static final String PASS = Missions.exampleOrbit(Missions.START);
  private static final String FOUR =
      """
      id,lat,lon,duty_cycle,sleep
      a,48,8,0.005,@
      b,48,9,0.005,@
      c,47,8,0.005,@
      d,47,9,0.005,@
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"lookahead", "paper"})
  void theAirtimeGoesToTheBestPartOfThePass(String scheduler) throws Exception {
    Result result = TestRuns.plan(scenario(FOUR, PASS, "scheduler: " + scheduler));
    assertThat(result.terminals()).extracting(TerminalResult::grants).containsOnly(18L);
    for (int t = 0; t < 4; t++) {
      int terminal = t;
      double best =
          LongStream.range(0, result.timeline().slots())
              .mapToDouble(slot -> result.timeline().snr(slot, terminal))
              .max()
              .orElseThrow();
      assertThat(result.bursts())
          .filteredOn(
              burst ->
                  burst.terminal() == terminal
                      && result.timeline().snr(burst.slot(), terminal) > best / 2)
          .hasSizeGreaterThanOrEqualTo(16);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lookahead", "paper"})
  void enoughAirtimeIsKeptForTheLimitOnWaiting(String scheduler) throws Exception {
    Result result = simulate(FOUR, PASS, "max_wait_s: 40\nscheduler: " + scheduler);
    assertThat(result.missedLimits()).isEmpty();
    assertThat(result.terminals()).allMatch(own -> own.sent() >= 14);
  }

  @Test
  void aWaitThatTheDutyCycleCausesIsPutDownToIt() throws Exception {
    assertThat(simulate(FOUR, PASS, "max_wait_s: 5").missedLimits())
        .singleElement()
        .satisfies(
            limit -> {
              assertThat(limit.cause()).contains("terminals.duty_cycle");
              assertThat(limit.suggested()).isNaN();
            });
  }

  @Test
  void aLimitedTerminalGetsItsAirtimeAndLeavesTheRestToOthers() throws Exception {
    String roster = "id,lat,lon,duty_cycle\na,48,8,0.005\nb,48,8.1,\n";
    List<TerminalResult> both = simulate(roster, PASS + ", hours: 3", "n_sic: 1").terminals();
    TerminalResult alone =
        simulate("id,lat,lon\nb,48,8.1\n", PASS + ", hours: 3", "n_sic: 1").terminals().get(0);
    assertThat(both.get(0).sent()).isEqualTo(2 * 18);
    assertThat(both.get(1).sent()).isGreaterThanOrEqualTo(alone.sent() - 2 * 18 - 5);
  }

  @Test
  void satellitesLearnFromTheAgentsWhatTheOthersHaveGranted() throws Exception {
    String orbit = Missions.exampleConstellation("2026-03-01T07:00:00Z", 1);
    Result simulated = simulate(FOUR, orbit, "");
    Result planned = TestRuns.plan(scenario(FOUR, orbit, ""));
    for (Result result : List.of(simulated, planned)) {
      assertThat(result.missedLimits()).isEmpty();
      assertThat(result.terminals()).extracting(TerminalResult::grants).containsOnly(18L);
    }
  }

  @Test
  void busySleepersLoseNoRateAndSleepOnceTheirAirtimeIsUsed() throws Exception {
    String orbit = PASS + ", hours: 3";
    String sleepers = FOUR.replace("@", "yes");
    Result asleep = simulate(sleepers, orbit, "");
    assertThat(bits(asleep)).isGreaterThan(0.9 * bits(simulate(FOUR, orbit, "")));
    assertThat(awakeS(asleep))
        .isLessThan(0.7 * awakeS(simulate(sleepers.replace("0.005", ""), orbit, "")));
  }

  @Test
  void noCapIsAboveTheEirpLimitAndEachIsAWholeStep() throws Exception {
    String yaml = "steps: 500\nterminals: {grid: 2, power_step_db: 2, max_eirp_dbm: 36}\n";
    Result result = TestRuns.simulate(Tools.scenario(folder, yaml));
    assertThat(result.simulation().violations()).isZero();
    assertThat(result.bursts().stream().mapToDouble(burst -> burst.sent().txDbm()).max())
        .hasValue(32);
  }

  private static double bits(Result result) {
    return result.terminals().stream().mapToDouble(TerminalResult::rateBps).sum();
  }

  private static double awakeS(Result result) {
    return result.simulation().activities().stream().mapToDouble(TerminalActivity::awakeS).sum();
  }

  private Result simulate(String roster, String orbit, String more) throws Exception {
    Result result = TestRuns.simulate(scenario(roster, orbit, more));
    assertThat(result.simulation().violations()).isZero();
    return result;
  }

  private Scenario scenario(String roster, String orbit, String more) throws IOException {
    return ScenarioFile.read(
        Missions.write(
            folder, roster.replace("@", ""), orbit, "slot_ms: 1000\nsteps: 5000\n" + more));
  }
}
