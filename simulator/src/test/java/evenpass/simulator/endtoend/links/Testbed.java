package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.common.message.Encoding;
import evenpass.common.message.TerminalStatus;
import evenpass.controller.Controller;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A real controller and real agents on loopback, with a relay in front of the agents and a referee
 * behind them. Closing it fails if a safety rule was ever broken.
 */
final class Testbed implements AutoCloseable {
  private static final double LIMIT_DBM = 39;
  private static final int BRISK_INTERVAL_MS = 500;

  private final Path folder;
  private final Transport transport;
  private final int intervalMs;
  private final List<String> ids;
  private final Referee referee;
  private final int port;
  private final Relay relay;
  private final Map<String, Agent> agents = new ConcurrentHashMap<>();
  private Mosquitto broker;
  private Controller controller;

  private Testbed(Path folder, Transport transport, int grid, int intervalMs) throws IOException {
    this.intervalMs = intervalMs;
    this.folder = folder;
    this.transport = transport;
    // This rule soon forgets. One that evens out the ledger may rightly keep a terminal waiting.
    Scenario scenario =
        Tools.scenario(folder, "scheduler: proportional-fair\nterminals: {grid: " + grid + "}");
    ids = scenario.terminals().stream().map(Terminal::id).toList();
    referee = new Referee(scenario.run().nSic(), scenario.timing(), LIMIT_DBM);
    if (transport == Transport.MQTT) {
      port = Tools.freeTcpPort();
      startBroker();
      relay = new MqttRelay(port);
    } else {
      port = Tools.freeUdpPort();
      relay = new DatagramRelay(port);
    }
    startController();
    for (String id : ids) {
      startAgent(id);
    }
  }

  /** Starts a controller, and an agent as it is shipped for each terminal of a square grid. */
  static Testbed standard(Path folder, Transport transport, int grid) throws IOException {
    return new Testbed(folder, transport, grid, TerminalStatus.DEFAULT_INTERVAL_MS);
  }

  /** Starts nine agents, more than a slot holds, that report often and so notice faults soon. */
  static Testbed brisk(Path folder, Transport transport) throws IOException {
    return new Testbed(folder, transport, 3, BRISK_INTERVAL_MS);
  }

  List<String> ids() {
    return ids;
  }

  Referee referee() {
    return referee;
  }

  Relay relay() {
    return relay;
  }

  Mosquitto broker() {
    return broker;
  }

  Controller controller() {
    return controller;
  }

  Agent agent(String id) {
    return agents.get(id);
  }

  /** Returns the port of the broker or of the controller, for a way around the relay. */
  int port() {
    return port;
  }

  void startBroker() throws IOException {
    broker = new Mosquitto(folder, port);
  }

  void startController() throws IOException {
    controller =
        newController(transport == Transport.MQTT ? broker.url() : "coap://127.0.0.1:" + port);
  }

  void startAgent(String id) throws IOException {
    agents.put(id, newAgent(id));
  }

  /** Starts a controller that the caller must close, with the URL of its broker or its own. */
  Controller newController(String url) throws IOException {
    Controller.Builder builder =
        Controller.builder().scenario(folder.resolve("s.yaml")).receiver(referee.receiver());
    return transport == Transport.MQTT
        ? builder.broker(url, Encoding.CBOR).start()
        : builder.listen(url).start();
  }

  /** Starts an agent that the caller must close. */
  Agent newAgent(String id) throws IOException {
    Agent.Builder builder =
        Agent.builder(id, referee.radio(id)).maxPowerDbm(LIMIT_DBM).statusIntervalMs(intervalMs);
    return transport == Transport.MQTT
        ? builder.broker(relay.url()).start()
        : builder.controller(relay.url()).start();
  }

  /** Waits until every terminal's radio has been armed anew. */
  void awaitService() {
    awaitService(ids, Program.PATIENCE);
  }

  void awaitService(List<String> terminals, Duration limit) {
    Instant since = Instant.now();
    await()
        .atMost(limit)
        .untilAsserted(
            () ->
                assertThat(terminals.stream().filter(id -> !referee.wasArmedSince(id, since)))
                    .as("terminals that are not served")
                    .isEmpty());
  }

  /** Waits until every agent has noticed that it is out of touch. */
  void awaitSilence() {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> agents.values().stream().noneMatch(a -> a.state() == TerminalStatus.State.READY));
  }

  static long figure(Controller controller, StatusFigure figure) {
    return controller.status().figures().get(figure.key()).longValue();
  }

  @Override
  public void close() {
    controller.close();
    relay.close();
    agents.values().forEach(Agent::close);
    if (broker != null) {
      broker.close();
    }
    assertThat(referee.finalViolations()).isEmpty();
  }
}
