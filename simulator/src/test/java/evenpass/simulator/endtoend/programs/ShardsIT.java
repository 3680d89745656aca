package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.linesOf;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import evenpass.common.message.Encoding;
import evenpass.controller.Controller;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import evenpass.simulator.keys.RosterIds;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A fleet in several processes, with Mosquitto between them and their controller. */
@Isolated
@Tag("slow")
class ShardsIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<Program> programs = new ArrayList<>();

  @TempDir Path folder;

  @AfterEach
  void endPrograms() {
    programs.forEach(Program::close);
  }

  @Test
  void fourShardsBehindABridgeGiveTheFilesOfASingleRun() throws Exception {
    write("s.yaml", "steps: 200000");
    succeeds(start("simulate", "s.yaml", "--seed", 3, "--transport", "virtual", "--out", "single"));

    try (Mosquitto ground = Mosquitto.ground(folder);
        Mosquitto onBoard = ground.onBoard(folder)) {
      List<Program> shards = shards("s.yaml", 4, ground);
      succeeds(start("simulate", "s.yaml", "--seed", 3, "--shards", 4, "--broker", onBoard.url()));
      for (Program shard : shards) {
        succeeds(shard);
        assertThat(shard.lines())
            .singleElement()
            .asString()
            .contains("64 agents", " 0 late grants");
      }
    }

    assertSameRun("results", "single");
    assertThat(summary("results").at("/grant_latency_ms/p50").asDouble()).isPositive();
  }

  @Test
  void losingAShardCostsOnlyItsOwnTerminals() throws Exception {
    write("s.yaml", "steps: 100000\npasses: 2\nterminals: {grid: 8}");
    succeeds(start("plan", "s.yaml", "--out", "whole"));

    try (Mosquitto broker = new Mosquitto(folder)) {
      List<Program> shards = shards("s.yaml", 4, broker);
      Program simulate =
          start("simulate", "s.yaml", "--shards", 4, "--broker", broker.url(), "--no-baselines");
      // That many messages of grants take about a second of the run.
      succeeds(
          keep(
              Program.start(
                  folder,
                  Tools.require("mosquitto_sub"),
                  "-h",
                  "127.0.0.1",
                  "-p",
                  broker.port(),
                  "-C",
                  60,
                  "-F",
                  "%t",
                  "-t",
                  "evenpass/0/grants/+")));
      shards.get(1).close();
      succeeds(simulate);
      assertThat(simulate.errors()).contains("lost shard 2/4");
    }

    double[] whole = rates("whole");
    double[] after = rates("results");
    for (int terminal = 0; terminal < whole.length; terminal++) {
      if (terminal % 4 == 1) {
        assertThat(after[terminal]).isLessThan(whole[terminal] / 2);
      } else {
        assertThat(after[terminal]).isGreaterThan(whole[terminal]);
      }
    }
    // The broker says goodbye for its agents, so at most a frame of grants goes to waste.
    JsonNode summary = summary("results");
    assertThat(summary.get("grants").asInt() - summary.get("bursts_decoded").asInt())
        .isLessThanOrEqualTo(16);
    assertThat(summary.get("upper_bound_bps").isNull()).isTrue();
  }

  @Test
  void beamsWithTheSameIdsShareASecureBrokerWithoutHearingEachOther() throws Exception {
    write(
        "north.yaml",
        "scheduler: paper\nbeam: {id: north}\nterminals: {grid: 4}\nfield: {dead: [t003]}");
    write("south.yaml", "scheduler: paper\nbeam: {id: south/#}\nterminals: {grid: 4}\nn_sic: 2");
    int port = Tools.freeTcpPort();
    new KeyFolder(folder.resolve("keys"))
        .update(
            keys -> keys.enrolling(RosterIds.of(ScenarioFile.read(folder.resolve("north.yaml")))),
            new BrokerAddress(List.of("127.0.0.1"), port),
            null);
    succeeds(start("plan", "south.yaml", "--out", "plan"));

    try (Mosquitto broker = Mosquitto.secure(folder.resolve("keys"), port)) {
      for (String beam : List.of("north", "south")) {
        start("fleet", beam + ".yaml", "--broker", broker.url(), "--keys", "keys");
        start(
            "simulate",
            beam + ".yaml",
            "--shards",
            1,
            "--broker",
            broker.url(),
            "--keys",
            "keys",
            "--out",
            beam);
      }
      for (Program program : programs) {
        succeeds(program);
      }
    }

    assertThat(Tools.plannedColumns(folder.resolve("south/terminals.csv")))
        .isEqualTo(Files.readAllLines(folder.resolve("plan/terminals.csv")));
    assertThat(IntStream.range(0, 16).filter(t -> rates("north")[t] == 0)).containsExactly(3);
  }

  @Test
  void shardsCarrySignedMessagesLongerThanTheBrokersPacketsAndReportTheirBatteries()
      throws Exception {
    write(
        "s.yaml",
"""
scheduler: paper
terminals: {grid: 2, battery_j: 1000, draw: {sleep_w: 0, listen_w: 1, send_w: 20}}
field: {messages: {bytes: 40000, every_s: 3}}
""");
    int port = Tools.freeTcpPort();
    new KeyFolder(folder.resolve("keys"))
        .update(
            keys -> keys.enrolling(RosterIds.of(ScenarioFile.read(folder.resolve("s.yaml")))),
            new BrokerAddress(List.of("127.0.0.1"), port),
            null);

    try (Mosquitto broker = Mosquitto.secure(folder.resolve("keys"), port)) {
      for (String shard : List.of("1/2", "2/2")) {
        start("fleet", "s.yaml", "--shard", shard, "--broker", broker.url(), "--keys", "keys");
      }
      succeeds(
          start("simulate", "s.yaml", "--shards", 2, "--broker", broker.url(), "--keys", "keys"));
    }

    assertThat(
            linesOf(folder.resolve("results/messages.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .filter(row -> Double.parseDouble(row[2]) < 3))
        .hasSize(4)
        .allMatch(row -> !row[3].isEmpty());
    assertThat(
            linesOf(folder.resolve("results/terminals.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1)))
        .hasSize(4)
        .allMatch(
            row ->
                row[5].equals("5")
                    && Long.parseLong(row[6]) > 500
                    && Double.parseDouble(row[7]) > 5);
  }

  @Test
  void shardsHearTheRadioLinksDownlinkAndThePageShowsTheirOpenBursts() throws Exception {
    write(
        "s.yaml",
        """
        scheduler: paper
        slot_ms: 250
        strip: {slots: 60}
        control: {link: radio, downlink_bps: 9600}
        terminals: {grid: 2}
        field: {messages: {bytes: 20, every_s: 3}}
        """);
    int page = Tools.freeTcpPort();
    try (Mosquitto broker = new Mosquitto(folder)) {
      shards("s.yaml", 2, broker);
      start(
          "simulate",
          "s.yaml",
          "--shards",
          2,
          "--broker",
          broker.url(),
          "--http",
          page,
          "--no-baselines");
      URL overview = URI.create("http://127.0.0.1:" + page + "/api/overview").toURL();
      await()
          .atMost(Program.PATIENCE)
          .ignoreExceptions()
          .until(
              () -> {
                try (InputStream body = overview.openStream()) {
                  return JSON.readTree(body)
                      .get("slots")
                      .findValuesAsText("access")
                      .contains("open");
                }
              });
      for (Program program : programs) {
        succeeds(program);
      }
    }

    JsonNode summary = summary("results");
    assertThat(summary.get("terminals_served").asInt()).isEqualTo(4);
    assertThat(summary.at("/messages/delivered").asInt()).isPositive();
    assertThat(summary.get("control_bytes").asInt()).isPositive();
    assertThat(summary.get("violations").asInt()).isZero();
  }

  @Test
  void aShardServesAPlainControllerUntilItIsStopped() throws Exception {
    Path scenario = write("s.yaml", "scheduler: paper\nterminals: {grid: 4}");
    try (Mosquitto broker = new Mosquitto(folder);
        Controller controller =
            Controller.builder().scenario(scenario).broker(broker.url(), Encoding.CBOR).start()) {
      Program shard = start("fleet", "s.yaml", "--shard", "2/4", "--broker", broker.url());
      SecureFleet.awaitPresent(controller, 4);
      await()
          .atMost(Program.PATIENCE)
          .until(() -> controller.status().figures().get("grants") > 50);

      assertThat(shard.terminate()).isZero();
      assertThat(shard.lines())
          .singleElement()
          .asString()
          .matches("Shard 2/4 of s.yaml: 4 agents, [1-9]\\d+ bursts, .*");
      SecureFleet.awaitPresent(controller, 0);
    }
  }

  @Test
  void aShardThatDoesNotFitTheSimulationSaysSo() throws Exception {
    write("s.yaml", "terminals: {grid: 2}");
    write("other.yaml", "terminals: {grid: 2}\nfield: {dead: [t001]}");
    try (Mosquitto broker = new Mosquitto(folder)) {
      start("simulate", "s.yaml", "--shards", 2, "--broker", broker.url());
      Program miscounted = start("fleet", "s.yaml", "--shard", "1/3", "--broker", broker.url());
      Program stranger = start("fleet", "other.yaml", "--shard", "1/2", "--broker", broker.url());

      assertThat(miscounted.exit()).isEqualTo(2);
      assertThat(miscounted.errors()).contains("--shard is 1/3", "has --shards 2");
      assertThat(stranger.exit()).isEqualTo(2);
      assertThat(stranger.errors()).contains("other.yaml has other terminals, timing or field");
    }
  }

  private List<Program> shards(String scenario, int count, Mosquitto broker) throws IOException {
    List<Program> shards = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      shards.add(
          start("fleet", scenario, "--shard", number + "/" + count, "--broker", broker.url()));
    }
    shards.forEach(shard -> shard.awaitLog("agents of beam"));
    return shards;
  }

  private void assertSameRun(String actual, String expected) throws IOException {
    StringBuilder logs = new StringBuilder();
    for (Program program : programs) {
      logs.append(program.errors()).append(program.lines());
    }
    assertThat(folder.resolve(actual).resolve("bursts.csv"))
        .as("%s", logs)
        .hasSameTextualContentAs(folder.resolve(expected).resolve("bursts.csv"));
    assertThat(Tools.plannedColumns(folder.resolve(actual).resolve("terminals.csv")))
        .isEqualTo(Tools.plannedColumns(folder.resolve(expected).resolve("terminals.csv")));
    List<String> ofTheLink =
        List.of("transport", "grant_latency_ms", "control_bytes", "control_share");
    assertThat(summary(actual).remove(ofTheLink)).isEqualTo(summary(expected).remove(ofTheLink));
  }

  private ObjectNode summary(String out) throws IOException {
    return (ObjectNode) JSON.readTree(folder.resolve(out).resolve("summary.json").toFile());
  }

  private double[] rates(String out) {
    return linesOf(folder.resolve(out).resolve("terminals.csv")).stream()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[1]))
        .toArray();
  }

  private Path write(String name, String yaml) throws IOException {
    return Files.writeString(folder.resolve(name), yaml);
  }

  private Program start(Object... arguments) throws IOException {
    return keep(Program.evenpass(folder, arguments));
  }

  private Program keep(Program program) {
    programs.add(program);
    return program;
  }

  private static void succeeds(Program program) throws Exception {
    assertThat(program.exit()).as(program.errors()).isZero();
  }
}
