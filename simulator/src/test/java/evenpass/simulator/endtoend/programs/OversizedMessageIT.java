package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code controller} program, with messages that are too long for Mosquitto. */
@Tag("slow")
@Execution(ExecutionMode.CONCURRENT)
class OversizedMessageIT {
  /** Every tenth is too long, the very first included. */
  private static final List<WholeMessage> MESSAGES =
      IntStream.range(0, 50)
          .mapToObj(
              n ->
                  new WholeMessage(
                      new QueueId("t000", 1), n, 0, 0, new byte[n % 10 == 0 ? 20_000 + n : 20]))
          .toList();

  @TempDir private Path folder;

  /** At the first limit Mosquitto ends the connection. At the second it drops the message. */
  @ParameterizedTest
  @CsvSource({
    "max_packet_size, true",
    "max_packet_size, false",
    "message_size_limit, true",
    "message_size_limit, false"
  })
  void theyHoldUpNoOtherAndArriveOnceTheLimitIsRaised(String limit, boolean hasCollector)
      throws Exception {
    try (FolderInbox inbox = new FolderInbox(folder.resolve("inbox"), Set.of(FolderInbox.GROUND))) {
      inbox.store(MESSAGES);
    }
    int port = Tools.freeTcpPort();
    int metrics = Tools.freeTcpPort();
    Mosquitto strict = Mosquitto.with(folder, port, limit + " 10000\n");
    try (strict;
        Program collector = hasCollector ? CollectIT.collect(folder, strict, null) : null) {
      try (GroundReader reader = new GroundReader(folder, strict, null);
          Program controller = controller(strict, metrics)) {
        awaitMetrics(metrics, 5);
        await().atMost(Program.PATIENCE).until(() -> reader.payloads().size() >= 45);
        assertThat(reader.payloads()).isEqualTo(json(false));
        assertThat(controller.errors())
            .contains("over the broker's size limit: 1-0 of 't000' has", "raise its " + limit)
            .doesNotContain("evenpass keys");
        assertThat(controller.terminate()).isZero();
      }
      strict.close();
      try (Mosquitto raised = Mosquitto.with(folder, port, "");
          GroundReader reader = new GroundReader(folder, raised, null);
          Program controller = controller(raised, metrics)) {
        await().atMost(Program.PATIENCE).until(() -> reader.payloads().size() >= 5);
        awaitMetrics(metrics, 0);
        assertThat(reader.payloads()).containsExactlyInAnyOrderElementsOf(json(true));
      }
      if (hasCollector) {
        assertThat(Files.readAllLines(folder.resolve("ground/messages.jsonl")))
            .containsExactlyInAnyOrderElementsOf(
                MESSAGES.stream().map(WholeMessage::json).toList());
      }
    }
  }

  private Program controller(Mosquitto broker, int metrics) throws IOException {
    Path modem = Path.of("../examples/modem.py").toAbsolutePath();
    return Program.evenpass(
        folder,
        "controller",
        Files.writeString(folder.resolve("s.yaml"), "beam: {id: " + GroundSatellite.BEAM + "}\n"),
        "--scheduler",
        "round-robin",
        "--listen",
        "coap://127.0.0.1:0",
        "--receiver",
        "exec:" + Tools.require("python3") + " " + modem,
        "--inbox",
        "inbox",
        "--ground",
        broker.url(),
        "--metrics",
        metrics);
  }

  private static void awaitMetrics(int port, int held) {
    await()
        .atMost(Program.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              try (InputStream in =
                  URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
                assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .contains(
                        "evenpass_ground_backlog{beam=\"north\"} " + held + ".0",
                        "evenpass_ground_held{beam=\"north\"} " + held + ".0");
              }
            });
  }

  private static List<String> json(boolean areLong) {
    return MESSAGES.stream()
        .filter(message -> (message.data().length > 20) == areLong)
        .map(WholeMessage::json)
        .toList();
  }
}
