package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.coap.CoapClientLink;
import evenpass.agent.link.coap.CoapThreads;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.RealLoop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.coap.CoapServerLink;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import evenpass.simulator.transport.VirtualNetwork;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the counts of the control link's bytes against what passes between real sockets. */
@Tag("slow")
class ControlBytesIT {
  @TempDir Path folder;

  /** The relay sees the datagrams themselves, and shares no code with either count. */
  @ParameterizedTest
  @ValueSource(strings = {"a", "a long id, and not all ASCII: é"})
  void theVirtualLinkAndTheRealOneCountWhatARelaySees(String terminal) throws Exception {
    Totals virtual = new Totals();
    try (RealLoop loop = new RealLoop("virtual", Throwable::printStackTrace);
        VirtualNetwork network = new VirtualNetwork(loop)) {
      network.open(new AcceptingHandler());
      converse(network, network.agentLink(terminal, virtual), terminal, /* isCoap= */ false);
    }

    Totals real = new Totals();
    try (CoapServerLink server = new CoapServerLink(URI.create("coap://127.0.0.1:0"), null);
        CoapThreads threads = new CoapThreads()) {
      server.open(new AcceptingHandler());
      try (DatagramRelay relay = new DatagramRelay(server.url().getPort())) {
        converse(
            server,
            new CoapClientLink(URI.create(relay.url()), terminal, null, threads, real),
            terminal,
            /* isCoap= */ true);
        assertThat(real.sent).hasValue(relay.ipBytesUp());
        assertThat(real.received).hasValue(relay.ipBytesDown());
        assertThat(virtual.sent).hasValue(relay.ipBytesUp());
        // An Observe number that happens to be small is shorter.
        assertThat(virtual.received.get()).isBetween(relay.ipBytesDown(), relay.ipBytesDown() + 4);
      }
    }
  }

  @Test
  void aVirtualRunCountsAsManyBytesAsOneOverCoapAndEachLayerAddsSome() throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder, "scheduler: paper\nterminals: {grid: 4}\nfield: {message_loss: 0.05}");
    ExecutorService runs = Executors.newCachedThreadPool();
    try {
      Future<Long> coap = runs.submit(() -> bytes(scenario, Transport.COAP, false));
      Future<Long> dtls = runs.submit(() -> bytes(scenario, Transport.COAP, true));
      Future<Long> mqtt = runs.submit(() -> bytes(scenario, Transport.MQTT, false));
      Future<Long> tls = runs.submit(() -> bytes(scenario, Transport.MQTT, true));
      assertThat(bytes(scenario, Transport.VIRTUAL, false))
          .isCloseTo(coap.get(), withinPercentage(8));
      assertThat(dtls.get()).isBetween(coap.get() * 12 / 10, coap.get() * 16 / 10);
      assertThat(mqtt.get()).isGreaterThan(coap.get());
      assertThat(tls.get()).isGreaterThan(mqtt.get());
    } finally {
      runs.shutdownNow();
    }
  }

  private static long bytes(Scenario scenario, Transport transport, boolean secure)
      throws Exception {
    return Simulation.run(
            TestRuns.setup(scenario),
            transport,
            new NetworkSettings(null, secure, 0, null),
            slot -> {})
        .simulation()
        .controlBytes();
  }

  /** Three statuses with their replies, and three grants. */
  private static void converse(
      FleetLink controller, ControllerLink link, String terminal, boolean isCoap) throws Exception {
    try (Probe probe = new Probe(link)) {
      for (int slot = 1; slot <= 3; slot++) {
        probe.send(Probe.HELLO);
        probe.nextReply();
        if (isCoap && slot == 1) {
          probe.awaitObservation();
        }
        controller.publish(AcceptingHandler.grant(terminal, slot));
        probe.nextGrants();
      }
    }
  }

  private static final class Totals implements PacketCounter {
    final AtomicLong sent = new AtomicLong();
    final AtomicLong received = new AtomicLong();

    @Override
    public void sent(int ipBytes) {
      sent.addAndGet(ipBytes);
    }

    @Override
    public void received(int ipBytes) {
      received.addAndGet(ipBytes);
    }
  }
}
