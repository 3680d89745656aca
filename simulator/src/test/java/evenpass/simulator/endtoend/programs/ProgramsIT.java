package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.common.message.Encoding;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The programs as users start them: separate processes, on the module path. */
class ProgramsIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Execution(ExecutionMode.CONCURRENT)
  @Tag("slow")
  void anAgentKeepsItsLimitAndOutlivesItsController(boolean mqtt) throws Exception {
    try (Mosquitto broker = mqtt ? new Mosquitto(folder) : null) {
      String url = mqtt ? broker.url() : "coap://127.0.0.1:" + Tools.freeUdpPort();
      Object[] controller = {"controller", mqtt ? "--broker" : "--listen", url};
      try (Program agent =
          Program.evenpass(
              folder,
              "agent",
              "--id",
              "t017",
              mqtt ? "--broker" : "--controller",
              url,
              "--max-power-dbm",
              33,
              "--radio",
              "stdout")) {
        Instant killed;
        try (Program first = Program.evenpass(folder, controller)) {
          await().atMost(Program.PATIENCE).until(() -> agent.lines().size() > 10);
        } finally {
          killed = Instant.now();
        }
        try (Program second = Program.evenpass(folder, controller)) {
          second.awaitLog("serving 256 terminals");
          Instant back = Instant.now();
          await()
              .atMost(Program.PATIENCE)
              .until(() -> starts(agent).anyMatch(back.plusSeconds(1)::isBefore));
          assertThat(
                  starts(agent).filter(killed.plusMillis(700)::isBefore).findFirst().orElseThrow())
              .isBetween(killed.plusSeconds(3), back.plusSeconds(10));
          assertThat(second.terminate()).isZero();
        }
        assertThat(agent.terminate()).isZero();
        assertThat(bursts(agent).map(burst -> burst.get("power_dbm").asDouble()))
            .allMatch(dbm -> dbm <= 33);
        assertThat(bursts(agent).map(burst -> burst.get("slot").asLong())).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void coapClientSaysHelloAndObservesGrantsAsJson() throws Exception {
    Path client = Tools.require("coap-client-notls");
    try (Controller controller = Controller.builder().listen("coap://127.0.0.1:0").start();
        Program observer =
            Program.start(
                folder, client, "-s", 50, "-A", 50, "-w", controller.url() + "/grants/t003");
        Program hello =
            Program.start(
                folder,
                client,
                "-m",
                "put",
                "-t",
                50,
                "-w",
                "-e",
                "{\"version\":1}",
                controller.url() + "/terminals/t003")) {
      await()
          .atMost(Program.PATIENCE)
          .until(() -> observer.lines().stream().anyMatch(line -> line.contains("cap_dbm")));
      JsonNode message =
          JSON.readTree(
              observer.lines().stream()
                  .filter(line -> line.contains("cap_dbm"))
                  .findFirst()
                  .orElseThrow());
      assertThat(message.get("terminal").asText()).isEqualTo("t003");
      assertThat(message.at("/grants/0/cap_dbm").asDouble()).isEqualTo(40);
      assertThat(JSON.readTree(hello.lines().get(0)).get("verdict").asText()).isEqualTo("accepted");

      try (Program status =
          Program.start(folder, client, "-A", 50, "-w", controller.url() + "/status")) {
        assertThat(status.exit()).isZero();
        assertThat(JSON.readTree(status.lines().get(0)).at("/figures/terminals_present").asInt())
            .isEqualTo(1);
      }
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void mosquittoSubReadsGrantsAsJsonWhileTheAgentObeysThem() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        Controller controller = Controller.builder().broker(broker.url(), Encoding.JSON).start();
        Program agent =
            Program.evenpass(folder, "agent", "--id", "t003", "--broker", controller.url());
        Program reader =
            Program.start(
                folder,
                Tools.require("mosquitto_sub"),
                "-h",
                "127.0.0.1",
                "-p",
                broker.port(),
                "-C",
                1,
                "-t",
                "evenpass/0/grants/t003")) {
      assertThat(reader.exit()).isZero();
      long slot = JSON.readTree(reader.lines().get(0)).at("/grants/0/slot").asLong();
      await()
          .atMost(Program.PATIENCE)
          .until(() -> bursts(agent).anyMatch(b -> b.get("slot").asLong() == slot));
    }
  }

  @Test
  void theLauncherKnowsItsVersion() throws Exception {
    try (Program program = Program.evenpass(folder, "--version")) {
      assertThat(program.exit()).isZero();
      assertThat(program.lines()).singleElement().asString().matches("evenpass \\d+\\.\\d+\\.\\d+");
      assertThat(program.errors()).isEmpty();
    }
  }

  private static Stream<Instant> starts(Program agent) throws IOException {
    return bursts(agent).map(burst -> Instant.parse(burst.get("start").asText()));
  }

  private static Stream<JsonNode> bursts(Program agent) throws IOException {
    List<JsonNode> bursts = new ArrayList<>();
    for (String line : agent.lines()) {
      bursts.add(JSON.readTree(line));
    }
    return bursts.stream();
  }
}
