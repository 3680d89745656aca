package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.Loop;
import evenpass.common.time.RealLoop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.radio.RecordingRadio;
import evenpass.simulator.transport.CoapNetwork;
import evenpass.simulator.transport.MqttNetwork;
import evenpass.simulator.transport.Network;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import evenpass.simulator.transport.VirtualNetwork;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the controller and the agent may expect of any link. The radio link shares no messages with
 * the others, so the first test is of whole cores, and the second of the others' messages.
 */
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class NetworkContractIT {
  private static final String AWKWARD = "b/+ #é%";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"COAP", "MQTT", "VIRTUAL", "RADIO"})
  void bringsEachStatusUpAndEachGrantToItsOwnRadioAndOutlivesTheController(String link)
      throws Exception {
    String control = link.equals("RADIO") ? "control: {link: radio, downlink_bps: 1e6}" : "";
    Scenario scenario = Tools.scenario(folder, "terminals: {grid: 2}\n" + control);
    List<Terminal> roster = scenario.terminals();
    scenario =
        scenario.with(
            List.of(
                roster.get(0).withId("a"),
                roster.get(1).withId(AWKWARD),
                roster.get(2).withId("absent")),
            scenario.forecast());
    List<Throwable> faults = new CopyOnWriteArrayList<>();
    try (RealLoop loop = new RealLoop("agents", faults::add);
        Network network = link.equals("RADIO") ? null : network(Transport.valueOf(link), loop);
        LinkedCores cores = new LinkedCores(scenario, network, loop, faults::add)) {
      cores.startAgent("a", 31);
      cores.startAgent(AWKWARD, 32);
      RecordingRadio stranger = cores.startAgent("stranger", 33);

      // A grant at an agent's limit shows that its status has arrived intact.
      await()
          .atMost(Program.PATIENCE)
          .until(() -> cores.hasUsedGrantAt("a", 31) && cores.hasUsedGrantAt(AWKWARD, 32));
      if (network != null) {
        await()
            .atMost(Program.PATIENCE)
            .until(() -> cores.stateOf("stranger") == TerminalStatus.State.REFUSED);
      }
      cores.closeController();

      cores.assertEachBurstIsAsGranted("a", 31);
      cores.assertEachBurstIsAsGranted(AWKWARD, 32);
      assertThat(cores.outsideOpenSlots(stranger)).isEmpty();
      assertThat(cores.heard()).containsExactlyInAnyOrder("a", AWKWARD);
      await()
          .atMost(Program.PATIENCE)
          .until(() -> cores.stateOf("a") == TerminalStatus.State.CONNECTING);
      assertThat(faults).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void carriesEachMessageIntactToItsOwnTerminalAndOutlivesTheController(Transport transport)
      throws Exception {
    AcceptingHandler handler = new AcceptingHandler();
    try (RealLoop loop = new RealLoop("virtual", Throwable::printStackTrace);
        Network network = network(transport, loop)) {
      FleetLink controller = network.controllerLinks().get(0);
      controller.open(handler);
      try (Probe plain = new Probe(network.agentLink("a", PacketCounter.NONE));
          Probe awkward = new Probe(network.agentLink(AWKWARD, PacketCounter.NONE));
          Probe stranger =
              new Probe(network.agentLink(AcceptingHandler.STRANGER, PacketCounter.NONE))) {
        assertThat(plain.greet())
            .isEqualTo(
                new Reply(AcceptingHandler.BEAM, Probe.SESSION, 0, 0, Reply.Verdict.ACCEPTED));
        assertThat(stranger.greet().verdict()).isEqualTo(Reply.Verdict.UNKNOWN);
        plain.join(controller, "a");
        awkward.join(controller, AWKWARD);
        assertThat(handler.heard())
            .containsExactlyInAnyOrder("a", AWKWARD, AcceptingHandler.STRANGER);

        controller.publish(AcceptingHandler.grant("absent", 1));
        controller.publish(AcceptingHandler.grant(AWKWARD, 2));
        controller.publish(AcceptingHandler.grant("a", 3));
        assertThat(awkward.nextGrants()).isEqualTo(AcceptingHandler.grant(AWKWARD, 2));
        assertThat(plain.nextGrants()).isEqualTo(AcceptingHandler.grant("a", 3));

        controller.close();
        assertThatCode(() -> plain.send(Probe.HELLO)).doesNotThrowAnyException();
      }
    }
  }

  private Network network(Transport transport, Loop loop) throws IOException {
    Scenario scenario = Tools.scenario(folder, "terminals: {grid: 2}");
    return switch (transport) {
      case COAP -> new CoapNetwork(scenario, NetworkSettings.PLAIN);
      case MQTT -> new MqttNetwork(scenario, NetworkSettings.PLAIN, List.of(0));
      case VIRTUAL -> new VirtualNetwork(loop);
    };
  }
}
