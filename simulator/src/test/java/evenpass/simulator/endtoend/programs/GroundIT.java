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
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** From an inbox to a plain subscriber on the ground, through Mosquitto and with no collector. */
@Tag("slow")
@Execution(ExecutionMode.CONCURRENT)
class GroundIT {
  private static final QueueId QUEUE = new QueueId(SecureFleet.AWKWARD, 0xabc);

  private final List<String> stored = new ArrayList<>();
  @TempDir private Path folder;

  @Test
  void messagesWaitThroughOutagesAndRestartsAndArriveOnceInOrder() throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = keys(port);
    Mosquitto first = Mosquitto.secure(keys, port);
    try (first;
        GroundSatellite satellite = open(first.url(), keys)) {
      new GroundReader(folder, first, keys).close();
      store(satellite, BurstFormat.MAX_MESSAGE_BYTES);
      store(satellite, 0);
      satellite.awaitBacklog(0, 0);
      first.terminate();
      store(satellite, 20);
      satellite.awaitBacklog(1, 0);
    }
    try (GroundSatellite satellite = open(first.url(), keys)) {
      store(satellite, 30);
      try (Mosquitto second = first.again();
          GroundReader reader = new GroundReader(folder, second, keys)) {
        assertThat(awaitAll(reader)).isEqualTo(stored);
        assertThat(reader.lines())
            .allMatch(
                line -> line.startsWith("evenpass/north/messages/%C3%8Ele%201%2F%2B%23%3A%25u 1 "));
      }
    }
  }

  @Test
  void theBrokerFilesOfTheFirstReleaseLoseNothingAndAreMendedByKeys() throws Exception {
    int port = Tools.freeTcpPort();
    Path keys = keys(port);
    edit(keys.resolve("mosquitto/acl"), ".*/(messages|repeats|queries|answers|collector).*\n", "");
    edit(
        keys.resolve("mosquitto/mosquitto.conf"),
        "max_packet_size \\d+",
        "max_packet_size 32768\n# The user's own.");
    Mosquitto old = Mosquitto.secure(keys, port);
    try (old;
        GroundSatellite satellite = open(old.url(), keys)) {
      new GroundReader(folder, old, keys).close();
      store(satellite, 20);
      store(satellite, BurstFormat.MAX_MESSAGE_BYTES);
      satellite.awaitBacklog(2, 2);

      new KeyFolder(keys).update(same -> same, null, null);
      assertThat(keys.resolve("mosquitto/mosquitto.conf")).content().contains("# The user's own.");
      // Mosquitto reads its ACL again at once, but its limit on packets only when it starts.
      old.reload();
      satellite.awaitBacklog(1, 1);

      old.terminate();
      try (Mosquitto mended = old.again();
          GroundReader reader = new GroundReader(folder, mended, keys)) {
        assertThat(awaitAll(reader)).isEqualTo(stored);
        satellite.awaitBacklog(0, 0);
      }
    }
  }

  @Test
  void onASlowLinkOnlyOneMessageComesBackAndNoneIsRepeated() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        GroundReader reader = new GroundReader(folder, broker, null);
        SlowRelay slow = new SlowRelay(broker.port(), 2000);
        GroundSatellite satellite = open(slow.url(), null)) {
      // The first takes over six seconds to come back.
      for (int i = 0; i < 20; i++) {
        store(satellite, 10_000);
      }
      satellite.awaitBacklog(0, 0);
      assertThat(awaitAll(reader)).isEqualTo(stored);
      assertThat(slow.bytesToClient()).isLessThan(2L * stored.get(0).length());
    }
  }

  @Test
  void theExampleBridgeHoldsMessagesWhileTheGroundIsOutOfReach() throws Exception {
    Mosquitto ground = Mosquitto.ground(folder);
    try (ground) {
      new GroundReader(folder, ground, null).close();
      ground.terminate();
    }
    try (Mosquitto onBoard = ground.onBoardAlone(folder);
        GroundSatellite satellite = open(onBoard.url(), null)) {
      store(satellite, BurstFormat.MAX_MESSAGE_BYTES);
      store(satellite, 20);
      satellite.awaitBacklog(0, 0);
      onBoard.terminate();
    }
    try (Mosquitto onBoard = ground.onBoardAlone(folder);
        Mosquitto back = ground.again();
        GroundReader reader = new GroundReader(folder, back, null)) {
      assertThat(awaitAll(reader)).isEqualTo(stored);
    }
  }

  private Path keys(int port) throws IOException {
    return new SecureFleet(folder, new BrokerAddress(List.of("127.0.0.1"), port)).keys;
  }

  private GroundSatellite open(String url, Path keys) throws IOException {
    return new GroundSatellite(folder.resolve("inbox"), url, keys);
  }

  private void store(GroundSatellite satellite, int length) throws IOException {
    WholeMessage message = new WholeMessage(QUEUE, 100 + stored.size(), 0, 0, new byte[length]);
    satellite.store(message);
    stored.add(message.json());
  }

  private List<String> awaitAll(GroundReader reader) throws IOException {
    await().atMost(Program.PATIENCE).until(() -> reader.payloads().containsAll(stored));
    return reader.payloads();
  }

  private static void edit(Path file, String pattern, String replacement) throws IOException {
    Files.writeString(file, Files.readString(file).replaceAll(pattern, replacement));
  }
}
