package evenpass.simulator.endtoend.links;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.message.Encoding;
import evenpass.common.wire.ControlRates;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An agent is served over real links that are slow or lopsided, or pass through a NAT. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class SlowLinkIT {
  private static final String ID = "a";
  private static final LinkFaults SLOW = LinkFaults.delay(800);

  /** Ten seconds, all of which are the one terminal's. */
  private static final int SLOTS = 200;

  /** A status is due every 2.25 s at the soonest. This leaves room for a few repeats. */
  private static final int LEAST_MEAN_GAP_MS = 1800;

  private final NavigableSet<Long> armed = new ConcurrentSkipListSet<>();
  private final Radio radio =
      new Radio() {
        @Override
        public String id() {
          return "noting";
        }

        @Override
        public void arm(Burst burst) {
          armed.add(burst.slot());
        }

        @Override
        public void disarm() {}
      };

  @TempDir Path folder;
  private Controller.Builder controller;
  private Agent.Builder agent;

  @BeforeEach
  void prepare() throws IOException {
    Files.writeString(folder.resolve("ids.csv"), "id,lat,lon\n" + ID + ",0,0\n");
    Tools.scenario(folder, "scheduler: round-robin\nterminals: {file: ids.csv}\nlead_ms: 1500");
    controller = Controller.builder().scenario(folder.resolve("s.yaml"));
    // A busy machine delays the relay unevenly, which is not what is tested here.
    agent = Agent.builder(ID, radio).clockToleranceMs(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"coap", "coaps"})
  void overCoap(String scheme) throws IOException {
    int port = Tools.freeUdpPort();
    try (Controller running = listen(scheme, port);
        Relay relay = new DatagramRelay(port)) {
      agent.controller(relay.url().replace("coap", scheme));
      assertServedThrough(relay);
    }
  }

  /** At this rate each 8 bytes that the agent miscounts would move its estimate by 13 ms. */
  @ParameterizedTest
  @ValueSource(strings = {"coap", "coaps"})
  void aRightClockSendsOnALopsidedLink(String scheme) throws IOException {
    Files.writeString(
        folder.resolve("s.yaml"), "\ncontrol: {rate_bps: 2400, downlink_bps: 1e6}\n", APPEND);
    int port = Tools.freeUdpPort();
    try (Controller running = listen(scheme, port);
        DatagramRelay relay = new DatagramRelay(port)) {
      relay.setRates(new ControlRates(2400, 1_000_000));
      agent.clockToleranceMs(10).controller(relay.url().replace("coap", scheme));
      try (Agent sending = agent.start()) {
        await().atMost(Program.PATIENCE).until(() -> !armed.isEmpty());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"coap", "coaps"})
  void grantsPassANatThatForgetsSoonerThanTheNextStatus(String scheme) throws IOException {
    int port = Tools.freeUdpPort();
    try (Controller running = listen(scheme, port);
        DatagramRelay nat = new DatagramRelay(port, 30_000)) {
      agent.statusIntervalMs(600_000).controller(nat.url().replace("coap", scheme));
      try (Agent sending = agent.start()) {
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> !armed.isEmpty() && armed.last() - armed.first() > 3.2 * SLOTS);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "wss"})
  void overMqtt(String scheme) throws IOException {
    int port = Tools.freeTcpPort();
    try (Mosquitto broker =
            scheme.equals("wss")
                ? Mosquitto.secureWebSocket(useKeys(port), port)
                : new Mosquitto(folder, port);
        Controller running = controller.broker(broker.url(), Encoding.CBOR).start();
        Relay relay = new StreamRelay(port)) {
      agent.broker(relay.url().replace("tcp", scheme));
      assertServedThrough(relay);
    }
  }

  private Controller listen(String scheme, int port) throws IOException {
    if (scheme.equals("coaps")) {
      useKeys(port);
    }
    return controller.listen(scheme + "://127.0.0.1:" + port).start();
  }

  private Path useKeys(int port) throws IOException {
    Path keys = folder.resolve("keys");
    KeyFolder files = new KeyFolder(keys);
    files.update(
        all -> all.enrolling(List.of(ID)), new BrokerAddress(List.of("127.0.0.1"), port), null);
    controller.keys(keys);
    agent.key(files.fileOf(ID));
    return keys;
  }

  private void assertServedThrough(Relay relay) throws IOException {
    relay.set(SLOW, SLOW);
    try (Agent running = agent.start()) {
      await().atMost(Duration.ofSeconds(28)).until(() -> !armed.isEmpty());
      Instant served = Instant.now();
      int sentBefore = relay.sentByAgents();
      await()
          .atMost(Program.PATIENCE)
          .until(() -> armed.tailSet(armed.last() - SLOTS).size() >= SLOTS * 9 / 10);
      assertThat(relay.sentByAgents() - sentBefore)
          .as("messages from the agent, which retries and handshakes would add to")
          .isLessThanOrEqualTo(
              2 + (int) Duration.between(served, Instant.now()).toMillis() / LEAST_MEAN_GAP_MS);
    }
  }
}
