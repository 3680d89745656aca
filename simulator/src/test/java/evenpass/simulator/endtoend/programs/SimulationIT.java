package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's fleet over real sockets. Each run needs the machine to itself to be in time. */
@Isolated
@Tag("slow")
class SimulationIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"coap", "mqtt", "mosquitto"})
  void aFleetOfRealAgentsDeliversExactlyThePlan(String transport) throws Exception {
    try (Mosquitto broker = transport.equals("mosquitto") ? new Mosquitto(folder) : null;
        Program plan = Program.evenpass(folder, "plan", "--steps", 200_000, "--out", "plan")) {
      assertThat(plan.exit()).isZero();
      Object[] link =
          broker == null
              ? new Object[] {"--transport", transport}
              : new Object[] {"--broker", broker.url()};
      try (Program simulate =
          Program.evenpass(folder, "simulate", "--steps", 200_000, link[0], link[1])) {
        assertThat(simulate.exit()).as(simulate.errors()).isZero();
      }
    }
    JsonNode summary = JSON.readTree(folder.resolve("results/summary.json").toFile());
    assertThat(summary.get("late_grants").asInt()).isZero();
    assertThat(summary.get("bursts_decoded").asInt())
        .isEqualTo(summary.get("grants").asInt())
        .isGreaterThan(256);
    assertThat(Tools.plannedColumns(folder.resolve("results/terminals.csv")))
        .isEqualTo(Files.readAllLines(folder.resolve("plan/terminals.csv")));
  }
}
