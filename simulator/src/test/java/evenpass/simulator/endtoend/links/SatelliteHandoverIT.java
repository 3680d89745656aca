package evenpass.simulator.endtoend.links;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.message.Codec;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two controllers, two agents and the collector as programs, around Mosquitto, through a handover.
 */
@Tag("slow")
class SatelliteHandoverIT {
  private static final List<String> TERMINALS = List.of("awake", "sleeper");

  /**
   * The first satellite is in view for 14 s on each side of the zenith, and the second for 32 s.
   */
  private static final int FIRST_OVERHEAD_S = 22;

  private static final int SECOND_OVERHEAD_S = FIRST_OVERHEAD_S + 14 + 32;

  @TempDir private Path folder;
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final List<String> sent = new ArrayList<>();
  private Mosquitto broker;
  private Path scenario;

  @AfterEach
  void stopAll() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  @Test
  void everyMessageArrivesOnceAndTheLedgerSurvivesAKilledController() throws Exception {
    broker = new Mosquitto(folder);
    started.push(broker);
    writeOrbit(Instant.now().plusSeconds(1800));
    scenario =
        Missions.write(
            folder,
            "id,lat,lon\nawake,0.01,0\nsleeper,0,0.01\n",
            "file: orbit.csv, min_elevation_deg: 80",
            "slot_ms: 250\nsteps: 100\n");
    Program collector = start("collect", "--broker", broker.url(), "--inbox", "ground");
    Program first = startController(1);
    Program second = startController(2);
    startAgent("awake");
    collector.awaitLog("collecting from");
    first.awaitLog("serving");
    second.awaitLog("serving");
    Program statuses =
        Program.start(
            folder,
            Tools.require("mosquitto_sub"),
            "-h",
            "127.0.0.1",
            "-p",
            broker.port(),
            "-t",
            "evenpass/0/status");
    started.push(statuses);

    // The passes are set only now, so that a slow start can't make the programs miss them.
    writeOrbit(Instant.now());
    startAgent("sleeper", "--sleep");
    sendUntil(
        () -> terminalsIn("inbox-1").contains("awake") && latest(statuses, 2, "credit_bits") > 0);
    first.close();

    sendUntil(() -> terminalsIn("inbox-2").containsAll(TERMINALS));

    // It has lost its ledger, and may hold messages that it acknowledged and never published.
    Files.move(folder.resolve("state-1"), folder.resolve("lost"));
    startController(1);
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(dataIn("ground")).containsAll(sent);
              assertThat(latest(statuses, 1, "credit_bits"))
                  .as("what it has merged, since it is out of view")
                  .isGreaterThan(8.0 * String.join("", dataIn("inbox-2")).length());
              assertThat(latest(statuses, 1, "satellites_merged")).isEqualTo(1);
            });
    assertThat(dataIn("ground")).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(second.errors()).doesNotContain("standing by", "ERROR");
  }

  private void writeOrbit(Instant from) throws IOException {
    Instant origin = from.truncatedTo(ChronoUnit.SECONDS);
    Missions.writeOrbit(
        folder,
        Missions.satellite(1, origin.plusSeconds(FIRST_OVERHEAD_S), 15, 50),
        Missions.satellite(2, origin.plusSeconds(SECOND_OVERHEAD_S), 13, 50));
  }

  /** Gives each agent a message every half second. Every fourth takes several bursts. */
  private void sendUntil(Callable<Boolean> done) {
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              for (String terminal : TERMINALS) {
                String name = terminal + "-" + sent.size();
                String data = name + ".".repeat(sent.size() % 8 < 2 ? 8000 : 0);
                Files.move(
                    Files.writeString(folder.resolve(name), data),
                    folder.resolve(terminal).resolve("outbox").resolve(name));
                sent.add(data);
              }
              return done.call();
            });
  }

  private Program startController(int satellite) throws IOException {
    return start(
        "controller",
        scenario,
        "--satellite",
        satellite,
        "--broker",
        broker.url(),
        "--json",
        "--state",
        "state-" + satellite,
        "--inbox",
        "inbox-" + satellite,
        "--receiver",
        example("modem.py"));
  }

  private void startAgent(String id, String... more) throws IOException {
    Files.createDirectories(folder.resolve(id).resolve("outbox"));
    start(
        Stream.concat(
                Stream.of(
                    "agent",
                    "--id",
                    id,
                    "--broker",
                    broker.url(),
                    "--queue",
                    id,
                    "--radio",
                    example("radio.py") + " --id " + id),
                Stream.of(more))
            .toArray());
  }

  private static String example(String script) {
    return "exec:"
        + Tools.require("python3")
        + " "
        + Path.of("../examples", script).toAbsolutePath()
        + " --air air";
  }

  private Program start(Object... arguments) throws IOException {
    Program program = Program.evenpass(folder, arguments);
    started.push(program);
    return program;
  }

  /** Returns a figure of a satellite's latest status, from the topic that both share. */
  private static double latest(Program statuses, int satellite, String figure) throws Exception {
    double value = 0;
    for (String line : statuses.lines()) {
      Map<String, Double> figures = Codec.decodeControllerStatus(line.getBytes(UTF_8)).figures();
      value = figures.get("satellite") == satellite ? figures.get(figure) : value;
    }
    return value;
  }

  private List<String> terminalsIn(String inbox) throws IOException {
    return dataIn(inbox).stream().map(data -> data.substring(0, data.indexOf('-'))).toList();
  }

  private List<String> dataIn(String inbox) throws IOException {
    Path file = folder.resolve(inbox).resolve("messages.jsonl");
    return Pattern.compile("\"data\":\"([^\"]*)\"")
        .matcher(Files.exists(file) ? Files.readString(file) : "")
        .results()
        .map(found -> new String(Base64.getDecoder().decode(found.group(1)), UTF_8))
        .toList();
  }
}
