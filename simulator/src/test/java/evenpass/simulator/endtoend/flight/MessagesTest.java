package evenpass.simulator.endtoend.flight;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentParts;
import evenpass.agent.queue.MessageId;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.common.burst.BurstFormat;
import evenpass.common.time.Loop;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages from an agent's queue to the inbox of a flying controller, in simulated time. */
@Tag("slow")
class MessagesTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private final VirtualFlight flight = new VirtualFlight(START);
  private final PayloadAir air = new PayloadAir(flight, 50);
  private MemoryStore store = new MemoryStore(7);
  private final SplittableRandom random = new SplittableRandom(3);
  private final List<String> sent = new ArrayList<>();
  private MessageQueue queue;
  private Path scenario;
  @TempDir private Path folder;

  @BeforeEach
  void start() throws IOException {
    // A burst holds a few kilobytes.
    scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            "steps: 500\nlink: {bandwidth_hz: 50e3}\nterminals: {grid: 2}\n");
    flight.inbox = folder.resolve("inbox");
    flight.start(scenario, 0, null);
    startAgent();
  }

  @AfterEach
  void stop() {
    flight.stop();
  }

  @Test
  void aReadingTakesOneBurstWithSixteenBytesOfFraming() throws IOException {
    runFor(5);
    send(20);
    runFor(3);

    assertThat(received()).isEqualTo(sent);
    assertThat(air.sentBytes).containsExactly(12 + 4 + 20);
    assertThat(queue.messages()).isEmpty();
    assertThat(flight.figure("messages")).isEqualTo(1);
  }

  @Test
  void smallMessagesShareABurst() throws IOException {
    for (int i = 0; i < 10; i++) {
      send(i);
    }
    runFor(8);

    assertThat(received()).isEqualTo(sent);
    assertThat(air.sentBytes).hasSize(1).allMatch(bytes -> bytes == 12 + 10 * 4 + 45);
  }

  @Test
  void messagesOfAnySizeArriveOnceThroughLossesAndRestarts() throws IOException {
    air.loss = 0.2;
    for (int round = 0; round < 10; round++) {
      for (int i = 0; i < 20; i++) {
        send(i == 0 ? BurstFormat.MAX_MESSAGE_BYTES : 1 + random.nextInt(1 << random.nextInt(13)));
      }
      flight.time.advance(4000 + random.nextInt(4000));
      if (random.nextBoolean()) {
        flight.stopAgent("t000");
        startAgent();
      } else {
        flight.stop();
        flight.start(scenario, 0, null);
      }
    }
    runFor(90);

    assertThat(received()).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void anUrgentMessageOvertakesTheOthers() throws IOException {
    send(60_000);
    queue.add(List.of(new NewMessage("alarm".getBytes(UTF_8), true, NewMessage.NEVER)));
    runFor(20);

    assertThat(received()).containsExactly("YWxhcm0=", sent.get(0));
  }

  @Test
  void urgentMessagesBetweenOrdinaryOnesAreAllAcknowledged() throws IOException {
    for (int i = 0; i < 400; i++) {
      send(200, i % 2 == 1);
    }
    runFor(30);

    assertThat(received()).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(queue.messages()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQueueThatIsRestoredAndRestartedGivesNoIdToTwoMessages(boolean meetsAnotherSatellite)
      throws IOException {
    send(10);
    MessageId first = queue.messages().get(0).id();
    NewMessage image = new NewMessage(store.read(first).orElseThrow(), false, NewMessage.NEVER);
    send(20);
    runFor(8);
    flight.stopAgent("t000");
    flight.stop();

    store.add(first, List.of(image));
    startAgent();
    send(30);
    flight.stopAgent("t000");
    startAgent();
    send(40);
    if (meetsAnotherSatellite) {
      Files.delete(flight.inbox.resolve("inbox.journal"));
    }
    flight.start(scenario, 0, null);
    runFor(20);

    List<String> ids = field("id");
    assertThat(received().stream().distinct()).isEqualTo(sent);
    assertThat(ids).hasSize(meetsAnotherSatellite ? 5 : 4);
    assertThat(ids.stream().distinct()).hasSize(4);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void theReadingsOfManyStartsArriveInOrderWithOneBurstEach() throws IOException {
    for (int i = 0; i < 20; i++) {
      send(20);
      flight.stopAgent("t000");
      startAgent();
    }
    runFor(40);

    assertThat(received()).isEqualTo(sent);
    assertThat(air.sentBytes).hasSize(20);
  }

  @Test
  void withoutKeysNoFlippedBitChangesOrLosesAMessage() throws IOException {
    int bits = Byte.SIZE * (12 + 4 + 4);
    air.channel =
        bytes -> {
          int bit = air.sentBytes.size() - 1;
          if (bit < bits) {
            bytes[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
          }
          return bytes;
        };
    send(4);
    runFor(300);

    assertThat(air.sentBytes).hasSize(bits + 1);
    assertThat(received()).isEqualTo(sent);
  }

  @Test
  void withoutKeysABurstThatIsRepeatedAfterARestartIsNotStoredAgain() throws IOException {
    Queue<byte[]> overheard = new ArrayDeque<>();
    air.channel =
        bytes -> {
          overheard.add(bytes);
          return bytes;
        };
    send(10);
    runFor(8);
    flight.stopAgent("t000");
    startAgent();
    air.channel = bytes -> overheard.isEmpty() ? bytes : overheard.remove();
    send(10);
    runFor(12);

    assertThat(overheard).isEmpty();
    assertThat(received()).isEqualTo(sent);
  }

  @Test
  void messagesGoOnArrivingWhenEitherEndHasLostItsFolder() throws IOException {
    send(10);
    runFor(8);
    flight.stopAgent("t000");
    store = new MemoryStore(8);
    startAgent();
    send(20);
    runFor(8);
    flight.stop();
    Files.delete(flight.inbox.resolve("inbox.journal"));
    flight.start(scenario, 0, null);
    send(30);
    runFor(12);

    assertThat(received()).isEqualTo(sent);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void anExpiredMessageIsNotSent() throws IOException {
    queue.add(List.of(new NewMessage(new byte[9], false, START.toEpochMilli() + 1000)));
    send(3);
    runFor(8);

    assertThat(received()).isEqualTo(sent);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void aMessageKeepsItsTimeToLiveWhenTheClockIsSetForward() throws IOException {
    AtomicLong behindMs = new AtomicLong(3 * 86_400_000L);
    Loop clock =
        new Loop() {
          @Override
          public long wallMs() {
            return flight.time.wallMs() - behindMs.get();
          }

          @Override
          public long steadyMs() {
            return flight.time.steadyMs();
          }

          @Override
          public void after(long delayMs, Runnable task) {
            flight.time.after(delayMs, task);
          }
        };
    flight.stopAgent("t000");
    flight.startAgent(
        "t000",
        air.radio("t000"),
        parts ->
            AgentParts.of(clock, parts.signalling(), parts.radio(), parts.random())
                .withQueue(queue, null));
    queue.add(
        List.of(
            new NewMessage("kept".getBytes(UTF_8), false, clock.wallMs() + 60_000),
            new NewMessage("stale".getBytes(UTF_8), false, clock.wallMs() + 4000)));
    runFor(5);
    behindMs.set(0);
    runFor(20);

    assertThat(received()).containsExactly("a2VwdA==");
  }

  @Test
  void anInboxThatCannotBeWrittenAcknowledgesNothingAndWastesNoBursts() throws IOException {
    Path obstacle = Files.createDirectory(flight.inbox.resolve("messages.jsonl"));
    send(100);
    runFor(60);

    assertThat(queue.messages()).hasSize(1);
    assertThat(air.sentBytes).hasSize(1);
    assertThat(flight.figure("messages_refused")).isEqualTo(1);

    Files.delete(obstacle);
    runFor(10);
    assertThat(received()).isEqualTo(sent);
    assertThat(queue.messages()).isEmpty();
  }

  @Test
  void aControllerWithoutAnInboxLeavesTheMessagesInTheQueue() throws IOException {
    flight.stop();
    flight.inbox = null;
    flight.start(scenario, 0, null);
    send(100);
    runFor(30);

    assertThat(queue.messages()).hasSize(1);
    assertThat(air.sentBytes).isEmpty();
  }

  @Test
  void aModemThatGivesNoBytesCostsAFewBurstsAMinute() throws IOException {
    air.channel = bytes -> new byte[0];
    send(100);
    runFor(120);

    assertThat(queue.messages()).hasSize(1);
    assertThat(air.sentBytes).hasSizeBetween(1, 4);
  }

  private void startAgent() throws IOException {
    queue = new MessageQueue(store, MessageQueue.DEFAULT_LIMIT_BYTES);
    flight.startAgent("t000", air.radio("t000"), parts -> parts.withQueue(queue, null));
  }

  private void send(int length) throws IOException {
    send(length, false);
  }

  private void send(int length, boolean isUrgent) throws IOException {
    byte[] data = new byte[length];
    random.nextBytes(data);
    assertThat(queue.add(List.of(new NewMessage(data, isUrgent, NewMessage.NEVER)))).isOne();
    sent.add(Base64.getEncoder().encodeToString(data));
  }

  private void runFor(int seconds) {
    flight.time.advance(1000L * seconds);
  }

  private List<String> received() throws IOException {
    return field("data");
  }

  private List<String> field(String name) throws IOException {
    return Pattern.compile("\"" + name + "\":\"([^\"]*)\"")
        .matcher(Files.readString(flight.inbox.resolve("messages.jsonl")))
        .results()
        .map(data -> data.group(1))
        .toList();
  }
}
