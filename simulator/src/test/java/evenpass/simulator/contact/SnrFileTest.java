package evenpass.simulator.contact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnrFileTest {
  private static final Path RELEASED =
      Path.of("../controller/src/test/resources/released/scenarios/snr.csv");

  @TempDir Path folder;

  @Test
  void readsTheReleasedTable() {
    Scenario scenario = SnrFile.scenario(RELEASED, 50, 10e6, 40);
    Pass pass = scenario.timeline().passes().get(0);
    assertThat(scenario.terminals()).extracting(Terminal::id).containsExactly("007", "b");
    assertThat(pass.slots()).isEqualTo(2);
    assertThat(row(pass, 0)).containsExactly(new double[] {10, 0}, within(1e-9));
    assertThat(row(pass, 1))
        .containsExactly(new double[] {Decibels.toRatio(-3.5), 100}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"slot,a,b\n0,10,\n1,,-10\n", "a\tSlot\tb\n10\t1\t\n\t2\t-10,0\n"})
  void anEmptyCellOfAnSnrTableIsOutOfView(String csv) throws IOException {
    Scenario scenario =
        SnrFile.scenario(Files.writeString(folder.resolve("snr.csv"), csv), 50, 1e6, 40);
    Pass pass = scenario.timeline().passes().get(0);
    assertThat(row(pass, 0)).containsExactly(new double[] {10, 0}, within(1e-12));
    assertThat(row(pass, 1)).containsExactly(new double[] {0, 0.1}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "slot,a,a\\n0,1,1 | snr.csv:1: the id 'a' is repeated",
        "slot,a\\n0,1\\n2,1 | snr.csv:3: slot is '2'; expected 1",
        "slot,a,b\\n0,1 | snr.csv:2: 2 cells where the header has 3",
        "slot,a\\n0,NaN | snr.csv:2: a is 'NaN'"
      })
  void refusesAWrongSnrTable(String csv, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("snr.csv"), csv.replace("\\n", "\n"));
    assertThatThrownBy(() -> SnrFile.scenario(file, 50, 1e6, 40)).hasMessageContaining(message);
  }

  private static double[] row(Pass pass, int slot) {
    return new double[] {pass.snr(slot, 0), pass.snr(slot, 1)};
  }
}
