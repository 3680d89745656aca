package evenpass.simulator.sweep;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.field.Field;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScaledFleetTest {
  private static final String FOUR =
      """
      terminals: {grid: 2, duty_cycle: 0.1}
      field: {dead: t001, messages: {bytes: 20, every_s: 5, terminals: [t000, t001]}}
      """;

  @TempDir Path folder;

  @Test
  void aCopyHasTheChannelTheLimitsAndTheFaultsOfItsOriginal() throws IOException {
    Scenario roster = Tools.scenario(folder, FOUR);
    Scenario fleet = ScaledFleet.of(roster, 12);
    assertThat(fleet.terminals()).extracting(Terminal::id).hasSize(12).doesNotHaveDuplicates();
    for (int i = 0; i < 12; i++) {
      Terminal original = roster.terminals().get(i / 3);
      assertThat(fleet.terminals().get(i).withId(original.id())).isEqualTo(original);
      assertThat(fleet.timeline().snr(7, i)).isEqualTo(roster.timeline().snr(7, i / 3));
    }
    Field field = Field.of(fleet);
    assertThat(field.devices().dead().terminals().stream()).containsExactly(3, 4, 5);
    assertThat(requireNonNull(field.messages()).terminals().stream())
        .containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void aSmallerFleetMayLeaveOutEveryTerminalThatTheFieldNames() throws IOException {
    Field field = Field.of(ScaledFleet.of(Tools.scenario(folder, FOUR), 1));
    assertThat(field.devices().dead().terminals().stream()).isEmpty();
    assertThat(requireNonNull(field.messages()).terminals().stream()).isEmpty();
  }

  @Test
  @Tag("slow")
  void aConstellationServesEachCopy() throws IOException {
    Scenario roster =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(4, ""),
                Missions.exampleConstellation("2026-03-01T07:00:00Z", 2),
                "slot_ms: 500\nscheduler: paper\nfield: {messages: {bytes: 20, every_s: 600}}"));
    Result result = TestRuns.simulate(ScaledFleet.of(roster, 10));
    MessageDeadlines.Counts counts = requireNonNull(result.messages()).counts();
    assertThat(result.contacts().isConstellation()).isTrue();
    assertThat(counts.made()).isEqualTo(120);
    assertThat(counts.onTime()).isPositive().isEqualTo(counts.due());
  }
}
