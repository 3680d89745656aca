package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.message.TerminalStatus;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A controller in operation: killed, reloaded and watched. These mostly wait, so they overlap. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class OperationIT {
  private static final int ROUNDS = 20;

  /** The interval, and time for a busy machine to write. */
  private static final Duration MAY_BE_LOST = Duration.ofSeconds(2);

  private record ArmedBurst(String terminal, Instant when, Burst burst) {}

  private final Queue<ArmedBurst> armed = new ConcurrentLinkedQueue<>();
  private final List<Agent> agents = new ArrayList<>();

  @TempDir Path folder;

  @AfterEach
  void stopAgents() {
    agents.forEach(Agent::close);
  }

  @Test
  void comesBackFromEveryKillWithItsLedgerAndNeverOverfillsASlot() throws Exception {
    // A long lead makes the most of what an earlier run can have granted.
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            "n_sic: 2\nlead_ms: 2700\nscheduler: paper\nterminals: {grid: 3}");
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    startAgents(url, IntStream.range(0, 9).mapToObj(t -> "t00" + t).toList());
    Random random = new Random(1);
    long saved = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Instant began = Instant.now();
      int wanted = armed.size() + random.nextInt(round % 3 == 0 ? 130 : 40);
      Instant killed;
      try (Program controller =
          Program.evenpass(
              folder,
              "controller",
              scenario,
              "--listen",
              url,
              "--state",
              "state",
              "--state-interval-s",
              1)) {
        controller.awaitLog("serving");
        await()
            .atMost(Program.PATIENCE)
            .pollInterval(Duration.ofMillis(7))
            .until(() -> armed.size() >= wanted);
        assertThat(controller.errors()).doesNotContain("damaged");
        killed = Instant.now();
      }
      long safe =
          armed.stream()
              .filter(a -> a.when().isAfter(began) && a.when().isBefore(killed.minus(MAY_BE_LOST)))
              .mapToLong(a -> a.burst().payloadBits())
              .sum();
      long before = saved;
      saved = savedBits();
      assertThat(saved).as("round %d", round).isGreaterThanOrEqualTo(before + safe);
    }
    assertThat(saved).isPositive();
    assertThat(
            armed.stream()
                .collect(Collectors.groupingBy(a -> a.burst().slot(), Collectors.counting()))
                .values())
        .contains(2L)
        .allMatch(bursts -> bursts <= 2);
  }

  @Test
  void reloadsItsRosterKeepsItsFolderToItselfAndServesMetrics() throws Exception {
    Path roster = Files.writeString(folder.resolve("t.csv"), "id,lat,lon\nold,0,0\nstays,0,0\n");
    Path scenario =
        Files.writeString(folder.resolve("s.yaml"), "steps: 1000\nterminals: {file: t.csv}");
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    int port = Tools.freeTcpPort();
    startAgents(url, List.of("old", "stays", "new"));
    try (Program controller =
        Program.evenpass(
            folder,
            "controller",
            scenario,
            "--listen",
            url,
            "--state",
            "state",
            "--metrics",
            port)) {
      awaitBurstOf("old");
      Files.writeString(roster, "id,lat,lon\nnew,120,0\n");
      controller.awaitLog("stay as they were: " + roster + ":2: lat is '120'");
      awaitBurstOf("old");

      Files.writeString(roster, "id,lat,lon\nnew,0,0\nstays,0,0\n");
      awaitBurstOf("new");
      awaitBurstOf("stays");
      await().until(() -> agents.get(0).state() == TerminalStatus.State.REFUSED);
      await()
          .untilAsserted(
              () ->
                  assertThat(metrics(port))
                      .contains(
                          "evenpass_terminals_present{beam=\"0\"} 2.0",
                          "# TYPE evenpass_skipped_frames_total counter")
                      .containsPattern("evenpass_min_rate_bps\\{beam=\"0\"} [1-9]"));

      try (Program second =
          Program.evenpass(
              folder, "controller", "--listen", "coap://127.0.0.1:0", "--state", "state")) {
        assertThat(second.exit()).isEqualTo(1);
        assertThat(second.errors()).contains("another controller is using");
      }
      assertThat(controller.terminate()).isZero();
    }
    assertThat(savedBits())
        .isGreaterThanOrEqualTo(armed.stream().mapToLong(a -> a.burst().payloadBits()).sum());
  }

  private void startAgents(String url, List<String> ids) throws IOException {
    for (String id : ids) {
      Radio radio =
          new Radio() {
            @Override
            public String id() {
              return "recording";
            }

            @Override
            public void arm(Burst burst) {
              armed.add(new ArmedBurst(id, Instant.now(), burst));
            }

            @Override
            public void disarm() {}
          };
      agents.add(Agent.builder(id, radio).controller(url).statusIntervalMs(400).start());
    }
  }

  private void awaitBurstOf(String terminal) {
    Instant now = Instant.now();
    await()
        .atMost(Program.PATIENCE)
        .until(
            () ->
                armed.stream()
                    .anyMatch(a -> a.terminal().equals(terminal) && a.when().isAfter(now)));
  }

  private long savedBits() throws IOException {
    for (String name : List.of("state.jsonl", "state.previous.jsonl")) {
      Path file = folder.resolve("state").resolve(name);
      if (Files.exists(file)) {
        return Pattern.compile("\"delivered_bits\":(\\d+)")
            .matcher(Files.readString(file))
            .results()
            .mapToLong(match -> Long.parseLong(match.group(1)))
            .sum();
      }
    }
    return 0;
  }

  private static String metrics(int port) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
