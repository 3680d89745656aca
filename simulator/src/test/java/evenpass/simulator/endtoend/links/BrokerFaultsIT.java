package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.link.mqtt.MqttClientLink;
import evenpass.common.message.Encoding;
import evenpass.common.message.GrantMessage;
import evenpass.common.wire.WireCodec;
import evenpass.controller.Controller;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.mqtt.MqttFleetLink;
import evenpass.controller.operate.StatusFigure;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.transport.Transport;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What a broker adds to the faults. The testbed checks the safety rules throughout. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class BrokerFaultsIT {
  @TempDir Path folder;

  @Test
  void aFleetComesBackToARestartedBrokerButNotAllAtOnce() throws Exception {
    try (Testbed bed = Testbed.standard(folder, Transport.MQTT, 8)) {
      MqttRelay relay = (MqttRelay) bed.relay();
      int fleet = bed.ids().size();
      await()
          .atMost(Program.PATIENCE)
          .until(() -> Testbed.figure(bed.controller(), StatusFigure.TERMINALS_PRESENT) == fleet);
      List<Instant> retries = relay.recordArrivals();
      bed.broker().close();
      await().atMost(Program.PATIENCE).until(() -> retries.size() >= fleet);
      bed.startBroker();
      bed.awaitService();

      assertThat(Duration.between(retries.get(fleet / 4), retries.get(fleet * 3 / 4)))
          .as("the time that the middle half of the retries took")
          .isGreaterThan(Duration.ofMillis(100));
    }
  }

  @Test
  void aStallThatOutlastsEveryTimeoutEndsNothing() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, Transport.MQTT)) {
      MqttRelay relay = (MqttRelay) bed.relay();
      bed.awaitService();
      // Each agent gives up on its connection, and then on a new one that gets no answer.
      List<Instant> arrivals = relay.recordArrivals();
      bed.broker().stall();
      await().atMost(Program.PATIENCE).until(() -> arrivals.size() >= 2 * bed.ids().size());
      bed.broker().resume();
      bed.awaitService();
    }
  }

  @Test
  void anAbsenceThatOutlastsEveryGrantEndsNothing() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, Transport.MQTT)) {
      bed.awaitService();
      bed.broker().close();
      Instant stale = Instant.now().plusMillis(GrantMessage.HORIZON_MS);
      bed.awaitSilence();
      await().atMost(Program.PATIENCE).until(() -> Instant.now().isAfter(stale));
      bed.startBroker();
      bed.awaitService();
    }
  }

  @Test
  void aProxyThatHangsUpAtOnceCostsNoThreads() throws Exception {
    try (MqttRelay proxy = new MqttRelay(Tools.freeTcpPort());
        Probe agent =
            new Probe(
                new MqttClientLink(
                    URI.create(proxy.url()), AcceptingHandler.BEAM, "a", null, Socket::new))) {
      List<Instant> arrivals = proxy.recordArrivals();
      await()
          .atMost(Program.PATIENCE)
          .pollInterval(Duration.ofMillis(10))
          .until(
              () -> {
                agent.send(Probe.HELLO);
                return arrivals.size() >= 20;
              });
    }
    List<Thread> connecting =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("MQTT Con"))
            .toList();
    await().atMost(Program.PATIENCE).until(() -> connecting.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void whatSomeoneLeftRetainedIsIgnored() throws Exception {
    AcceptingHandler handler = new AcceptingHandler();
    try (Mosquitto broker = new Mosquitto(folder);
        BareMqtt someone = new BareMqtt(broker)) {
      someone.retain(
          BareMqtt.TOPICS.grants("a"),
          WireCodec.encode(AcceptingHandler.grant("a", 1), Encoding.CBOR));
      someone.retain(BareMqtt.TOPICS.terminal("gone"), Probe.HELLO);
      URI url = URI.create(broker.url());
      try (FleetLink controller =
              new MqttFleetLink(url, AcceptingHandler.BEAM, 0, Encoding.CBOR, null);
          Probe agent =
              new Probe(new MqttClientLink(url, AcceptingHandler.BEAM, "a", null, Socket::new))) {
        controller.open(handler);
        agent.join(controller, "a");
        controller.publish(AcceptingHandler.grant("a", 2));
        assertThat(agent.nextGrants()).isEqualTo(AcceptingHandler.grant("a", 2));
        assertThat(handler.heard()).containsExactly("a");
      }
    }
  }

  @Test
  void twoControllersNeverServeTogetherThroughAStopACutAndItsHealing() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, Transport.MQTT);
        MqttRelay path = new MqttRelay(bed.port());
        Controller second = bed.newController(path.url())) {
      awaitStandingBy(second);
      bed.awaitService();
      assertThat(Testbed.figure(second, StatusFigure.GRANTS)).isZero();

      bed.controller().close();
      awaitGrantsOf(second);
      bed.awaitService();

      bed.startController();
      path.set(LinkFaults.CUT, LinkFaults.CUT);
      awaitGrantsOf(bed.controller());
      bed.awaitService();

      path.set(LinkFaults.CLEAR, LinkFaults.CLEAR);
      bed.awaitService();
      bed.awaitService();
      // The ids are random, so either may be the one that yields.
      awaitStandingBy(second, bed.controller());
    }
  }

  private static void awaitGrantsOf(Controller controller) {
    await()
        .atMost(Program.PATIENCE)
        .until(() -> Testbed.figure(controller, StatusFigure.GRANTS) > 0);
  }

  /** Waits until one of these is running with nobody present. */
  private static void awaitStandingBy(Controller... controllers) {
    await()
        .atMost(Program.PATIENCE)
        .until(() -> Stream.of(controllers).anyMatch(BrokerFaultsIT::standsBy));
  }

  private static boolean standsBy(Controller controller) {
    return Testbed.figure(controller, StatusFigure.FRAMES) > 0
        && Testbed.figure(controller, StatusFigure.TERMINALS_PRESENT) == 0;
  }
}
