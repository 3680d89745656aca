package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.queue.MessageQueue;
import evenpass.simulator.endtoend.Archives;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.links.MessageBench.Link;
import evenpass.simulator.endtoend.programs.GroundReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages between the packaged programs, over DTLS, Mosquitto with TLS, and the radio link. */
@Tag("slow")
class MessageFaultsIT {
  private static final int ROUNDS = 20;
  private static final int MESSAGES_A_ROUND = 50;
  private static final int MOST_IN_FLIGHT = 100;

  /** They are fewer, since after each kill a beacon and an open slot must come first. */
  private static final int RADIO_ROUNDS = 4;

  @TempDir static Path folder;
  private static Archives archives;

  @BeforeAll
  static void unpack() throws Exception {
    archives = new Archives(folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Execution(ExecutionMode.CONCURRENT)
  void aThousandMessagesArriveOnceThroughLossesAndKills(boolean mqtt, @TempDir Path site)
      throws Exception {
    SplittableRandom random = new SplittableRandom(mqtt ? 1 : 2);
    try (MessageBench bench =
            new MessageBench(archives, site, mqtt ? Link.MQTT : Link.COAP, 1e6, 0.2);
        GroundReader ground = bench.startGroundReader()) {
      Program controller = bench.startController();
      Program agent = bench.startAgent();
      for (int round = 0; round < ROUNDS; round++) {
        long before = bench.inboxBytes();
        for (int i = 0; i < MESSAGES_A_ROUND; i++) {
          int length =
              i == 0
                  ? 1
                  : i == 1 ? Agent.MAX_MESSAGE_BYTES : 1 + random.nextInt(1 << random.nextInt(17));
          bench.drop(
              round + "-" + i + (random.nextInt(10) == 0 ? ".urgent" : ""), bytes(random, length));
        }
        // A kill hurts most between storing a message and acknowledging it.
        bench.awaitThat(() -> bench.inboxBytes() > before);
        if (round % 2 == 0) {
          agent.close();
          agent = bench.startAgent();
        } else {
          controller.close();
          controller = bench.startController();
        }
      }
      bench.assertAllArrivedOnce();

      if (ground != null) {
        List<String> stored = Files.readAllLines(bench.inbox());
        await()
            .atMost(Program.PATIENCE)
            .until(() -> ground.payloads().contains(stored.get(stored.size() - 1)));
        assertThat(ground.payloads().stream().distinct().toList().equals(stored))
            .as("the ground has each message, in order")
            .isTrue();
        assertThat(repeatedRuns(ground.payloads(), stored))
            .as("only a kill of the controller repeats messages, and only those in flight")
            .hasSizeLessThanOrEqualTo(ROUNDS / 2)
            .allMatch(length -> length <= MOST_IN_FLIGHT);
      }
    }
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aThousandMessagesArriveOnceOverTheAirAlone(@TempDir Path site) throws Exception {
    SplittableRandom random = new SplittableRandom(4);
    try (MessageBench bench = new MessageBench(archives, site, Link.RADIO, 1e6, 0.1)) {
      Program controller = bench.startController();
      Program agent = bench.startAgent();
      for (int round = 0; round < RADIO_ROUNDS; round++) {
        long before = bench.inboxBytes();
        for (int i = 0; i < ROUNDS * MESSAGES_A_ROUND / RADIO_ROUNDS; i++) {
          int length =
              i == 0 ? Agent.MAX_MESSAGE_BYTES : 1 + random.nextInt(1 << random.nextInt(12));
          bench.drop(
              round + "-" + i + (random.nextInt(10) == 0 ? ".urgent" : ""), bytes(random, length));
        }
        bench.awaitThat(() -> bench.inboxBytes() > before);
        assertHasNoConnection(agent);
        assertHasNoConnection(controller);
        if (round % 2 == 0) {
          agent.close();
          agent = bench.startAgent();
        } else {
          controller.close();
          controller = bench.startController();
        }
      }

      bench.assertAllArrivedOnce();
      assertThat(Files.readAllLines(bench.inbox())).hasSize(1000);
    }
  }

  /** MQTT over TLS is the link that takes the most memory. */
  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aFullQueueFitsTheAgentsHeap(@TempDir Path site) throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    assertThat(Path.of("../packaging/agent/lib/jvm.options")).content().contains("-Xmx16m\n");
    int length = (int) (MessageQueue.DEFAULT_LIMIT_BYTES / MessageQueue.MAX_MESSAGES);
    try (MessageBench bench = new MessageBench(archives, site, Link.MQTT, 10e6, 0)) {
      for (int i = 0; i < MessageQueue.MAX_MESSAGES + 500; i++) {
        bench.drop("x".repeat(200) + i + ".urgent", bytes(random, length));
      }
      Program agent = bench.startAgent();
      bench.awaitThat(() -> agent.errors().contains("the queue is full"));
      assertThat(site.resolve("queue/messages").toFile().list()).hasSize(MessageQueue.MAX_MESSAGES);

      agent.close();

      bench.startAgent();
      bench.startController();
      bench.assertAllArrivedOnce();
    }
  }

  /**
   * Looks at a program and its radio or modem. The JDK makes pairs of Unix sockets for its own use,
   * which have no name. A connection between two programs would be of another family, or have a
   * name at the end that accepted it.
   */
  private static void assertHasNoConnection(Program program) throws IOException {
    ProcessHandle root = ProcessHandle.of(program.pid()).orElseThrow();
    for (ProcessHandle process : Stream.concat(Stream.of(root), root.descendants()).toList()) {
      List<String> sockets = socketInodes(process);
      List<String> unnamed =
          Files.readAllLines(Path.of("/proc/net/unix")).stream()
              .map(line -> line.split(" +"))
              .filter(columns -> columns.length == 7)
              .map(columns -> columns[6])
              .toList();
      assertThat(sockets).as("the sockets of %s", process.info()).isSubsetOf(unnamed);
    }
  }

  private static List<String> socketInodes(ProcessHandle process) throws IOException {
    List<String> inodes = new ArrayList<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          String target = Files.readSymbolicLink(descriptor).toString();
          if (target.startsWith("socket:")) {
            inodes.add(target.replaceAll("\\D", ""));
          }
        } catch (NoSuchFileException e) {
          // It has been closed since it was listed.
        }
      }
    }
    return inodes;
  }

  /** Returns how far the reader was set back, each time that it didn't get the next message. */
  private static List<Integer> repeatedRuns(List<String> received, List<String> stored) {
    int[] places = received.stream().mapToInt(stored::indexOf).toArray();
    return IntStream.range(1, places.length)
        .mapToObj(i -> places[i - 1] + 1 - places[i])
        .filter(length -> length != 0)
        .toList();
  }

  private static byte[] bytes(SplittableRandom random, int length) {
    byte[] data = new byte[length];
    random.nextBytes(data);
    return data;
  }
}
