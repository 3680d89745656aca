package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A result names the cause for each terminal that got too little. */
@Tag("slow")
class ShortfallTest {
  private static final String STRIP = "scheduler: paper\npasses: 4\nterminals: {grid: 2}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dead: [t001]                                            | nothing radio [t001]
          fade: {depth_db: 60, terminals: [t001]}                 | nothing suspended [t001]
          fade: {depth_db: 60, at_s: 5, terminals: [t001]}        | less suspended [t001]
          join: {at_s: 100, terminals: [t001]}                    | nothing off [t001]
          traffic: {bps: 0, terminals: [t001]}                    | nothing idle [t001]
          message_loss: 1                                         | nothing absent [t000, t001, t002, t003]
          delay_ms: 800                                           | nothing late [t000, t001, t002, t003]
          traffic: {bps: 1e9, terminals: [t001]}                  | less waiting [t001]
          """)
  void namesWhatTheFieldDid(String field, String shortfall) throws Exception {
    assertThat(shortfalls(simulate(Tools.scenario(folder, STRIP + "field: {" + field + "}"))))
        .containsExactly(shortfall);
  }

  @Test
  void givesEachTerminalItsOwnCauseInAPlanToo() throws Exception {
    Scenario scenario =
        mission(
            """
            id,lat,lon,max_power_dbm,energy_j_per_day,demand_bps
            good,48,5,,,
            far,0,95,,,
            faint,48,6,-40,,
            flat,48,7,,1e-6,
            quiet,48,8,,,0
            """,
            3,
            "receiver: {rates: nr-low-se}");
    for (Result result : List.of(TestRuns.plan(scenario), simulate(scenario))) {
      assertThat(shortfalls(result))
          .containsExactlyInAnyOrder(
              "nothing invisible [far]",
              "nothing unreachable [faint]",
              "nothing exhausted [flat]",
              "nothing idle [quiet]");
      assertThat(Shortfall.explain(result).orElseThrow())
          .startsWith("1 of 5 terminals were served, and 4 got nothing");
    }
  }

  @Test
  void sleepersWithMessagesHaveNoShortfallWhenAllIsWell() throws Exception {
    Result result = simulate(sleepers("", "messages: {bytes: 100, every_s: 1800}"));
    assertThat(result.shortfalls()).isEmpty();
    assertThat(result.missedLimits()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.01 | messages: {bytes: 100, every_s: 600}                         | exhausted
          0.04 | messages: {bytes: 100, every_s: 600}                         | late exhausted
               | messages: {bytes: 100, every_s: 1800}, clock_drift_ppm: 200  | clock
               | messages: {bytes: 100, every_s: 1800}, message_loss: 1       | nothing absent
               | messages: {bytes: 100, every_s: 20000, expire_s: 1}          | nothing expired
          """)
  void namesWhatHeldUpTheMessagesOfSleepers(String joules, String field, String shortfall)
      throws Exception {
    assertThat(shortfalls(simulate(sleepers(joules == null ? "" : joules, field))))
        .isNotEmpty()
        .allSatisfy(found -> assertThat(found).contains(shortfall));
  }

  @Test
  void aTerminalWhoseMessagesNeverArriveWholeGotNothing() throws Exception {
    Result result =
        simulate(
            Tools.scenario(
                folder,
                """
                steps: 5000
                passes: 4
                terminals: {grid: 2}
                link: {bandwidth_hz: 2000}
                field: {messages: {bytes: 60000, every_s: 5}}
                """));
    assertThat(result.decoded()).isPositive();
    assertThat(shortfalls(result)).containsExactly("nothing incomplete [t000, t001, t002, t003]");
  }

  @Test
  void aTerminalWhoseBurstsAreAllLostIsNotSatisfied() throws Exception {
    Result result =
        simulate(
            Tools.scenario(
                folder,
                STRIP + "field: {traffic: {bps: 100}, fade: {depth_db: 90, terminals: [t001]}}"));
    assertThat(result.terminals().get(1).decoded()).isZero();
    assertThat(result.satisfied()).isEqualTo(3);
  }

  @Test
  void namesSatellitesThatHaveFailed() throws Exception {
    Scenario scenario =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(3, ""),
                Missions.exampleConstellation("2026-03-01T08:00:00Z", 0.5),
                """
                slot_ms: 1000
                scheduler: paper
                field: {kill: {satellites: [RELAY 1, RELAY 2, RELAY 3, RELAY 4, RELAY 5, RELAY 6]}}
                """));
    assertThat(shortfalls(simulate(scenario))).containsExactly("nothing killed [t0, t1, t2]");
  }

  private Scenario sleepers(String joules, String field) throws IOException {
    return mission(
        "id,lat,lon,sleep,energy_j_per_day\na,48,5,yes,%s\nb,50,9,yes,%s\n"
            .formatted(joules, joules),
        24,
        "receiver: {rates: nr-low-se}\nfield: {link_in_view_only: true, " + field + "}");
  }

  private Scenario mission(String roster, int hours, String more) throws IOException {
    return ScenarioFile.read(
        Missions.write(
            folder,
            roster,
            Missions.exampleOrbit(Missions.START) + ", hours: " + hours,
            "slot_ms: 1000\nsteps: 5000\n" + more));
  }

  private static Result simulate(Scenario scenario) throws Exception {
    return TestRuns.simulate(scenario);
  }

  private static List<String> shortfalls(Result result) {
    return result.shortfalls().stream()
        .map(own -> own.effect().word() + " " + own.cause().word() + " " + own.ids(result))
        .toList();
  }
}
