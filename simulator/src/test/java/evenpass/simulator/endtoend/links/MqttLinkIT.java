package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.mqtt.MqttClientLink;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Urls;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.mqtt.BestEffortClient;
import evenpass.controller.link.mqtt.MqttFleetLink;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What MQTT costs in messages and in time, and its ways to a real Mosquitto. */
@Tag("slow")
class MqttLinkIT {
  private static final String ID = "a";

  @TempDir Path folder;

  @Test
  void anAgentWithALongIntervalSendsNoPingsBetweenItsStatuses() throws Exception {
    byte[] status =
        Codec.encode(
            new TerminalStatus(1, 0, 60_000, TerminalStatus.State.READY, null, null, 0, 0, 0),
            Encoding.CBOR);
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port());
        Probe agent = agentAt(relay.url())) {
      agent.send(status);
      // A CONNECT and a SUBSCRIBE, and then nothing.
      await()
          .during(Duration.ofSeconds(7))
          .atMost(Program.PATIENCE)
          .until(() -> relay.sentByAgents() == 2);
    }
  }

  @Test
  void theExampleBridgeDoesNotHoldAGrantBackBehindAReply() throws Exception {
    try (Mosquitto ground = Mosquitto.ground(folder);
        Mosquitto onBoard = ground.onBoard(folder);
        FleetLink controller = controllerAt(onBoard.url());
        Probe agent = agentAt(ground.url())) {
      controller.open(new AcceptingHandler());
      agent.join(controller, ID);
      long[] nanos = new long[40];
      for (int i = 0; i < nanos.length; i++) {
        long start = System.nanoTime();
        agent.ask();
        controller.publish(AcceptingHandler.grant(ID, i + 1));
        assertThat(agent.nextGrants()).isEqualTo(AcceptingHandler.grant(ID, i + 1));
        nanos[i] = System.nanoTime() - start;
      }
      Arrays.sort(nanos);
      assertThat(Duration.ofNanos(nanos[nanos.length / 4]))
          .as("the lower quartile of a status, its reply and a grant")
          .isLessThan(Duration.ofMillis(30));
    }
  }

  @Test
  void carriesStatusesAndGrantsInWebSockets() throws Exception {
    try (Mosquitto broker = Mosquitto.webSocket(folder);
        FleetLink controller = controllerAt(broker.url());
        Probe agent = agentAt(broker.url() + "/any/path")) {
      controller.open(new AcceptingHandler());
      agent.join(controller, ID);
      for (int slot = 1; slot <= 500; slot++) {
        controller.publish(AcceptingHandler.grant(ID, slot));
        assertThat(agent.nextGrants()).isEqualTo(AcceptingHandler.grant(ID, slot));
      }
    }
  }

  @Test
  void saysThatAPlainListenerIsNoWebSocket() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        FleetLink controller = controllerAt("ws://127.0.0.1:" + broker.port())) {
      assertThatThrownBy(() -> controller.open(new AcceptingHandler()))
          .hasMessageContaining("doesn't answer as a WebSocket");
    }
  }

  @Test
  void aControllerAndAnAgentStartThoughTheBrokerHangsUpOnThemAtFirst() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port());
        FleetLink controller = controllerAt(relay.url());
        Probe agent = agentAt(relay.url())) {
      relay.hangUpOnSubscribers(2);
      controller.open(new AcceptingHandler());
      relay.hangUpOnSubscribers(2);
      agent.join(controller, ID);
      controller.publish(AcceptingHandler.grant(ID, 1));
      assertThat(agent.nextGrants()).isEqualTo(AcceptingHandler.grant(ID, 1));
    }
  }

  @Test
  void collectStartsThoughTheBrokerHangsUpOnItAtFirst() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port())) {
      relay.hangUpOnSubscribers(2);
      try (Program collect =
          Program.evenpass(folder, "collect", "--broker", relay.url(), "--inbox", "ground")) {
        collect.awaitLog("collecting from");
        assertThat(collect.terminate()).isZero();
      }
    }
  }

  @Test
  void aStartFailsIfTheBrokerAlwaysHangsUp() throws Exception {
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port());
        FleetLink controller = controllerAt(relay.url())) {
      relay.hangUpOnSubscribers(100);
      List<Instant> connections = relay.recordArrivals();
      assertThatThrownBy(() -> controller.open(new AcceptingHandler()))
          .hasMessageContaining("the broker at " + relay.url() + " closes the connection");
      assertThat(connections).hasSizeBetween(2, 10);
    }
  }

  /** On a busy machine, the thread that hands messages over may outlast its connection. */
  @Test
  void anAgentConnectsAgainWhileItsLastConnectionStillHandsOverAMessage() throws Exception {
    BusyReader reader = new BusyReader();
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port());
        BareMqtt someone = new BareMqtt(broker);
        ControllerLink agent =
            new MqttClientLink(
                Urls.broker(relay.url()), AcceptingHandler.BEAM, ID, null, Socket::new);
        reader) {
      agent.open(reader.asAgent());
      reader.awaitConnections(1, () -> agent.send(Probe.HELLO));
      someone.publish(BareMqtt.TOPICS.replies(ID), Probe.HELLO);
      reader.awaitMessage();
      relay.hangUp();
      reader.awaitConnections(2, () -> agent.send(Probe.HELLO));
    }
  }

  @Test
  void aControllerConnectsAgainWhileItsLastConnectionStillHandsOverAMessage() throws Exception {
    BusyReader reader = new BusyReader();
    String statuses = BareMqtt.TOPICS.terminal(ID);
    try (Mosquitto broker = new Mosquitto(folder);
        MqttRelay relay = new MqttRelay(broker.port());
        BareMqtt someone = new BareMqtt(broker);
        BestEffortClient session =
            new BestEffortClient(Urls.broker(relay.url()), "c", null, statuses);
        reader) {
      session.open(reader);
      someone.publish(statuses, Probe.HELLO);
      reader.awaitMessage();
      relay.hangUp();
      reader.awaitConnections(
          2, () -> session.sendIf(() -> true, BareMqtt.TOPICS.status(), Probe.HELLO));
    }
  }

  private static FleetLink controllerAt(String url) throws IOException {
    return new MqttFleetLink(Urls.broker(url), AcceptingHandler.BEAM, 0, Encoding.CBOR, null);
  }

  private static Probe agentAt(String url) throws IOException {
    return new Probe(
        new MqttClientLink(Urls.broker(url), AcceptingHandler.BEAM, ID, null, Socket::new));
  }
}
