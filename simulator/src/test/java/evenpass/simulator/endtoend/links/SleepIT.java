package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.geometry.Place;
import evenpass.common.message.Encoding;
import evenpass.controller.Controller;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real {@code agent --sleep} programs over DTLS, plain CoAP and Mosquitto, through one real pass.
 */
@Tag("slow")
class SleepIT {
  private static final String ID = "buoy";

  /** Time for three agents to start and to get their appointments, on a busy machine. */
  private static final int FIRST_GAP_S = 35;

  @TempDir Path folder;
  private Path scenario;
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  @AfterEach
  void stopAll() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  @Test
  void anAgentIsSilentOutOfViewAndDeliversInTheNextPassOfARestartedController() throws Exception {
    Instant rise = writeScenario();
    Mosquitto broker = new Mosquitto(folder);
    started.push(broker);
    List<SleepingPair> pairs =
        List.of(
            new SleepingPair("coap", null),
            new SleepingPair("coaps", null),
            new SleepingPair("tcp", broker));
    for (SleepingPair pair : pairs) {
      pair.fallAsleep(rise);
    }
    for (SleepingPair pair : pairs) {
      pair.dropMessage();
      pair.restartController();
    }
    List<Integer> sentBefore = pairs.stream().map(pair -> pair.relay.sentByAgents()).toList();
    assertThat(Instant.now()).as("the preparations end before the pass").isBefore(rise);

    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              List<Integer> sent = pairs.stream().map(pair -> pair.relay.sentByAgents()).toList();
              boolean hasRisen = Instant.now().isAfter(rise);
              assertThat(hasRisen ? sentBefore : sent).as("sent out of view").isEqualTo(sentBefore);
              return hasRisen;
            });
    for (SleepingPair pair : pairs) {
      pair.awaitMessages(1);
    }
    for (SleepingPair pair : pairs) {
      pair.assertThatTheNextCallIsShort();
    }
  }

  /**
   * Puts the terminal where the satellite will soon be, with a mask that makes the pass a minute
   * long.
   */
  private Instant writeScenario() throws IOException {
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    Satellite satellite = Catalogue.shell(Value.ofOption("shell", "starlink-2"), now).get(0);
    Place place = satellite.at(now.plusSeconds(FIRST_GAP_S + 28)).orElseThrow().nadir();
    scenario =
        Missions.write(
            folder,
            "id,lat,lon\n" + ID + "," + place.latDeg() + "," + place.lonDeg(),
            "shell: starlink-2, satellite: "
                + satellite.name()
                + ", min_elevation_deg: 70, start: "
                + now,
            "slot_ms: 250\nsteps: 100\n");
    new KeyFolder(folder.resolve("keys")).update(keys -> keys.enrolling(List.of(ID)), null, null);
    return ((OrbitForecast) ScenarioFile.read(scenario).forecast()).coming(now, 1).get(0).start();
  }

  /** One controller and one agent, with a relay between them that counts what the agent sends. */
  private final class SleepingPair {
    final Relay relay;
    private final String scheme;
    private final Mosquitto broker;
    private final Path own;
    private final Program agent;
    private Controller controller;
    private String listen;

    SleepingPair(String scheme, Mosquitto broker) throws IOException {
      this.scheme = scheme;
      this.broker = broker;
      own = Files.createDirectory(folder.resolve(scheme));
      listen = scheme + "://127.0.0.1:0";
      startController();
      started.push(() -> controller.close());
      listen = controller.url();
      relay =
          broker == null
              ? new DatagramRelay(URI.create(listen).getPort())
              : new MqttRelay(broker.port());
      started.push(relay);
      List<Object> options =
          new ArrayList<>(
              List.of(
                  "agent",
                  "--id",
                  ID,
                  "--sleep",
                  "--queue",
                  "queue",
                  "--sleep-hook",
                  "echo $EVENPASS_WAKE_S >>hook"));
      options.addAll(
          List.of(
              broker == null ? "--controller" : "--broker",
              relay.url().replaceFirst("^\\w+", scheme)));
      if (scheme.equals("coaps")) {
        options.addAll(List.of("--key", new KeyFolder(folder.resolve("keys")).fileOf(ID)));
      }
      agent = Program.evenpass(own, options.toArray());
      started.push(agent);
    }

    void fallAsleep(Instant rise) {
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(() -> assertThat(lastWake()).as(agent.errors()).isAfter(rise));
      assertThat(own.resolve("queue/appointments.json")).content().contains("wake_s");
    }

    void dropMessage() throws IOException {
      drop("first");
      await()
          .atMost(Program.PATIENCE)
          .until(() -> lastWake().isBefore(Instant.now().plusSeconds(120)));
    }

    void restartController() throws IOException {
      controller.close();
      startController();
    }

    void awaitMessages(int count) {
      await()
          .atMost(Program.PATIENCE)
          .until(
              () ->
                  controller.status().figures().get("messages") == count
                      && agent.errors().strip().matches("(?s).*asleep until \\S+")
                      && lastWake().isAfter(Instant.now().plusSeconds(3600)));
    }

    /** It takes a few messages, and no DTLS handshake. */
    void assertThatTheNextCallIsShort() throws IOException {
      int before = relay.sentByAgents();
      int hellosBefore = relay instanceof DatagramRelay datagrams ? datagrams.clientHellos() : 0;
      drop("second.urgent");
      awaitMessages(2);
      assertThat(relay.sentByAgents() - before).as(scheme).isBetween(3, 12);
      if (relay instanceof DatagramRelay datagrams) {
        assertThat(datagrams.clientHellos())
            .isEqualTo(hellosBefore)
            .isGreaterThanOrEqualTo(scheme.equals("coaps") ? 2 : 0);
      }
      // A machine that stalls makes a grant late. The benchmarks count those.
      assertThat(agent.errors().lines())
          .filteredOn(line -> !line.contains("dropped a late grant"))
          .noneMatch(line -> line.contains("WARN") || line.contains("ERROR"));
    }

    private void drop(String name) throws IOException {
      Files.move(
          Files.writeString(own.resolve(name), name), own.resolve("queue/outbox").resolve(name));
    }

    private Instant lastWake() throws IOException {
      List<String> lines =
          Files.exists(own.resolve("hook")) ? Files.readAllLines(own.resolve("hook")) : List.of();
      return lines.isEmpty()
          ? Instant.EPOCH
          : Instant.ofEpochSecond(Long.parseLong(lines.get(lines.size() - 1)));
    }

    private Program agent() {
      return agent;
    }

    private void startController() throws IOException {
      Controller.Builder builder =
          Controller.builder()
              .scenario(scenario)
              .inbox(own.resolve("inbox"))
              .receiver(new PrintedBursts(this::agent));
      if (scheme.equals("coaps")) {
        builder.keys(folder.resolve("keys")).state(own.resolve("state"));
      }
      controller =
          (broker == null ? builder.listen(listen) : builder.broker(broker.url(), Encoding.CBOR))
              .start();
    }
  }
}
