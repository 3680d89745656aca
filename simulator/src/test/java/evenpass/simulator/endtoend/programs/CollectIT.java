package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.common.burst.BurstFormat;
import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** From satellites' inboxes through Mosquitto to the {@code collect} program. */
@Tag("slow")
@Execution(ExecutionMode.CONCURRENT)
class CollectIT {
  @TempDir private Path folder;

  @Test
  void eachMessageIsStoredOnceAcrossSatellitesRestartsAndOutages() throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = keys(port);
    Mosquitto broker = Mosquitto.secure(keys, port);
    try (broker;
        GroundSatellite first = satellite("first", broker.url(), keys);
        GroundSatellite second = satellite("second", broker.url(), keys)) {
      try (Program collector = collect(broker, keys)) {
        first.store(message(0, 1000));
        first.awaitBacklog(0, 0);
        second.store(message(0, 2000), message(1, 2000));
        awaitStored(List.of(message(0, 1000), message(1, 2000)));
        assertThat(collector.errors()).doesNotContain("WARN");
      }
      first.store(message(1, 3000), message(2, 3000));
      try (Program collector = collect(broker, keys)) {
        awaitStored(List.of(message(0, 1000), message(1, 2000), message(2, 3000)));

        broker.terminate();
        collector.awaitLog("can't collect, and will try again");
        try (Mosquitto again = broker.again()) {
          second.store(message(2, 4000), message(3, 4000));
          awaitStored(
              List.of(message(0, 1000), message(1, 2000), message(2, 3000), message(3, 4000)));
          // The broker may have stopped before it passed an answer on.
          first.awaitBacklog(0, 0);
          second.awaitBacklog(0, 0);

          Files.delete(file());
          Files.createDirectory(file());
          first.store(message(4, 5000));
          collector.awaitLog("messages wait at the broker");
          first.awaitBacklog(1, 0);
          Files.delete(file());
          awaitStored(List.of(message(4, 5000)));
          first.awaitBacklog(0, 0);
          assertThat(collector.terminate()).isZero();
        }
      }
    }
  }

  /** A stock Mosquitto queues 1,000. Each message has a queue of its own, as after a restart. */
  @Test
  void whatOverflowsTheBrokerWhileCollectIsStoppedIsSentAgainToCollectAlone() throws Exception {
    List<WholeMessage> messages =
        IntStream.range(0, 1500)
            .mapToObj(i -> new WholeMessage(new QueueId("t000", i), 0, 0, 0, new byte[20]))
            .toList();
    try (Mosquitto broker = new Mosquitto(folder);
        GroundReader plain = new GroundReader(folder, broker, null);
        SlowRelay link = new SlowRelay(broker.port(), Integer.MAX_VALUE);
        GroundSatellite bystander = satellite("bystander", link.url(), null)) {
      collect(broker, null).close();
      try (GroundSatellite satellite = satellite("first", broker.url(), null)) {
        for (int i = 0; i < messages.size(); i += 500) {
          satellite.store(messages.subList(i, i + 500));
          int sent = i + 500;
          await().atMost(Program.PATIENCE).until(() -> plain.payloads().size() >= sent);
        }
        satellite.awaitBacklog(1500, 0);
      }
      try (GroundSatellite restarted = satellite("first", broker.url(), null);
          Program collector = collect(broker, null)) {
        awaitStored(messages);
        restarted.awaitBacklog(0, 0);
      }
      assertThat(plain.payloads()).isEqualTo(json(messages));
      assertThat(link.bytesToClient()).as("what another satellite is sent").isLessThan(2000);
    }
  }

  @Test
  void aSatelliteThatHasNotHeardOfCollectMakesUpForItsLostSession() throws Exception {
    Mosquitto first = new Mosquitto(folder);
    try (first) {
      collect(first, null).close();
    }
    try (Mosquitto empty = first.again();
        GroundSatellite satellite = satellite("first", empty.url(), null)) {
      satellite.store(messages(50));
      satellite.awaitBacklog(0, 0);
      try (Program collector = collect(empty, null)) {
        awaitStored(messages(50));
      }
    }
  }

  @Test
  void whatTheBrokerDropsAfterARestartAndAReloadIsSentAgain() throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = keys(port);
    Mosquitto first = Mosquitto.secure(keys, port);
    try (first) {
      collect(first, keys).close();
      first.terminate();
    }
    try (Mosquitto second = first.again();
        GroundReader plain = new GroundReader(folder, second, keys)) {
      second.reload();
      try (GroundSatellite satellite = satellite("first", second.url(), keys)) {
        satellite.store(messages(50));
        await().atMost(Program.PATIENCE).until(() -> plain.payloads().size() == 50);
        try (Program collector = collect(second, keys)) {
          awaitStored(messages(50));
          satellite.awaitBacklog(0, 0);
        }
      }
    }
  }

  @Test
  void withTheAclOfTheLastReleaseMessagesArriveAsBeforeAndCollectSaysWhatIsMissing()
      throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = keys(port);
    Path acl = keys.resolve("mosquitto/acl");
    Files.writeString(
        acl,
        Files.readString(acl)
            .replaceAll(".*/(repeats|queries|answers|collector|ledger-index).*\n", ""));
    try (Mosquitto broker = Mosquitto.secure(keys, port);
        Program collector = collect(broker, keys);
        GroundSatellite satellite = satellite("first", broker.url(), keys)) {
      satellite.store(messages(50));
      awaitStored(messages(50));
      satellite.awaitBacklog(0, 0);
      collector.awaitLog("can't acknowledge to the satellites");
    }
  }

  @Test
  void theExampleBridgeCarriesTheQueriesAndAnswersUntilTheCollectorIsWithdrawn() throws Exception {
    try (Mosquitto ground = Mosquitto.ground(folder);
        Mosquitto onBoard = ground.onBoard(folder);
        GroundSatellite satellite = satellite("first", onBoard.url(), null)) {
      satellite.store(messages(50));
      satellite.awaitBacklog(0, 0);
      try (Program collector = collect(ground, null)) {
        awaitStored(messages(50));
        satellite.store(message(50, 0));
        awaitStored(messages(51));
        satellite.awaitBacklog(0, 0);
      }
      try (GroundReader plain = new GroundReader(folder, ground, null)) {
        satellite.store(message(51, 0));
        await().atMost(Program.PATIENCE).until(() -> !plain.payloads().isEmpty());
      }
      satellite.awaitBacklog(1, 0);
      Path publisher = Tools.require("mosquitto_pub");
      String topic = "evenpass/north/collector";
      try (Program withdrawal =
          Program.start(
              folder, publisher, "-h", "127.0.0.1", "-p", ground.port(), "-r", "-n", "-t", topic)) {
        assertThat(withdrawal.exit()).isZero();
      }
      satellite.awaitBacklog(0, 0);
    }
  }

  private Path keys(int port) throws IOException {
    return new SecureFleet(folder, new BrokerAddress(List.of("127.0.0.1"), port)).keys;
  }

  private GroundSatellite satellite(String name, String url, Path keys) throws IOException {
    return new GroundSatellite(folder.resolve(name), url, keys);
  }

  private Program collect(Mosquitto broker, Path keys) throws IOException {
    return collect(folder, broker, keys);
  }

  /** Starts {@code collect} on the folder {@code ground}, and returns once it is collecting. */
  static Program collect(Path folder, Mosquitto broker, Path keys) throws IOException {
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "collect",
                "--broker",
                broker.url(),
                "--beam",
                GroundSatellite.BEAM,
                "--inbox",
                "ground"));
    if (keys != null) {
      arguments.addAll(List.of("--key", keys.resolve("operator.key")));
    }
    Program collector = Program.evenpass(folder, arguments.toArray());
    try {
      collector.awaitLog("collecting from");
    } catch (RuntimeException e) {
      collector.close();
      throw e;
    }
    return collector;
  }

  private Path file() {
    return folder.resolve("ground/messages.jsonl");
  }

  private void awaitStored(List<WholeMessage> messages) throws IOException {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () ->
                Files.isRegularFile(file())
                    && Files.readAllLines(file()).size() >= messages.size());
    assertThat(Files.readAllLines(file())).containsExactlyInAnyOrderElementsOf(json(messages));
  }

  private static List<String> json(List<WholeMessage> messages) {
    return messages.stream().map(WholeMessage::json).toList();
  }

  private static List<WholeMessage> messages(int count) {
    return IntStream.range(0, count).mapToObj(number -> message(number, 0)).toList();
  }

  /** The first is as long as a message can be. */
  private static WholeMessage message(int number, long receivedMs) {
    return new WholeMessage(
        new QueueId(SecureFleet.AWKWARD, 0xabc),
        number,
        0,
        receivedMs,
        new byte[number == 0 ? BurstFormat.MAX_MESSAGE_BYTES : number - 1]);
  }
}
