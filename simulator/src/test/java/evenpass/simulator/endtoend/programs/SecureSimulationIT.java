package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SecureSimulationIT {
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"coap", "mqtt"})
  void aSecureFleetDeliversExactlyThePlan(String transport, @TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("s.yaml"), "scheduler: paper\nterminals:\n  grid: 4\n");
    try (Program plan = Program.evenpass(folder, "plan", "s.yaml", "--out", "plan");
        Program simulate =
            Program.evenpass(folder, "simulate", "s.yaml", "--secure", "--transport", transport)) {
      assertThat(plan.exit()).as(plan.errors()).isZero();
      assertThat(simulate.exit()).as(simulate.errors()).isZero();
    }
    assertThat(Tools.plannedColumns(folder.resolve("results/terminals.csv")))
        .isEqualTo(Files.readAllLines(folder.resolve("plan/terminals.csv")));
  }
}
