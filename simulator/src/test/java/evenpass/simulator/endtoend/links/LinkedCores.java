package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.IpSignalling;
import evenpass.agent.session.Signalling;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.Loop;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.runtime.ControllerRuntime;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.simulator.endtoend.radio.AgentBench;
import evenpass.simulator.endtoend.radio.RecordingModem;
import evenpass.simulator.endtoend.radio.RecordingRadio;
import evenpass.simulator.transport.Network;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A real controller and real agents in real time, with any link between them. */
final class LinkedCores implements AutoCloseable {
  private final Scenario scenario;
  private final Network network;
  private final Loop loop;
  private final RecordingModem modem = new RecordingModem(this::broadcast, this::open);
  private final ControllerRuntime controller;
  private final Map<String, RecordingRadio> radios = new ConcurrentHashMap<>();
  private final Map<String, AgentCore> agents = new HashMap<>();
  private final List<ControllerLink> links = new ArrayList<>();
  private final Set<Long> openSlots = ConcurrentHashMap.newKeySet();

  private boolean isControllerClosed;

  /** Starts the controller. The network is null for the radio link, and the loop is the agents'. */
  LinkedCores(Scenario scenario, Network network, Loop loop, Consumer<Throwable> onFault)
      throws IOException {
    this.scenario = scenario;
    this.network = network;
    this.loop = loop;
    ControllerThreads threads = ControllerThreads.real(onFault);
    FleetLink link =
        network == null
            ? new RadioFleetLink(scenario, null, threads.slots())
            : network.controllerLinks().get(0);
    controller = new ControllerRuntime(scenario, new PaperRule(), threads, link, modem, null);
    controller.core().load(scenario, scenario.timeline().repeating());
    controller.open();
    threads
        .slots()
        .execute(() -> controller.core().begin(scenario.timing().slotAfter(loop.wallMs() + 1000)));
  }

  RecordingRadio startAgent(String id, double limitDbm) throws IOException {
    Signalling signalling = AgentBench.signalling(id, null);
    if (network != null) {
      links.add(network.agentLink(id, PacketCounter.NONE));
      signalling = new IpSignalling(links.get(links.size() - 1));
    }
    RecordingRadio radio = new RecordingRadio();
    radios.put(id, radio);
    // A loaded machine may delay one way of a round trip, which the usual tolerance would notice.
    AgentSettings settings = new AgentSettings(id, scenario.beam(), limitDbm, 200, 500);
    agents.put(
        id,
        new AgentCore(settings, AgentParts.of(loop, signalling, radio, new Random(id.hashCode()))));
    agents.get(id).start();
    return radio;
  }

  TerminalStatus.State stateOf(String id) {
    return agents.get(id).state();
  }

  boolean hasUsedGrantAt(String id, double capDbm) {
    return outsideOpenSlots(radios.get(id)).stream()
        .flatMap(burst -> grantOf(id, burst).stream())
        .anyMatch(grant -> grant.capDbm() == capDbm);
  }

  /** A grant from before the first status may be above the agent's limit, which then holds. */
  void assertEachBurstIsAsGranted(String id, double limitDbm) {
    for (Burst burst : outsideOpenSlots(radios.get(id))) {
      SlotPlan.Entry grant = grantOf(id, burst).orElseThrow();
      assertThat(burst.powerDbm()).isEqualTo(Math.min(limitDbm, grant.capDbm()));
      assertThat(burst.payloadBits()).isEqualTo(grant.payloadBits());
    }
  }

  List<Burst> outsideOpenSlots(RecordingRadio radio) {
    return radio.armed().stream()
        .map(RecordingRadio.ArmedBurst::burst)
        .filter(burst -> !openSlots.contains(burst.slot()))
        .toList();
  }

  /** Returns the terminals that the controller has a status of. Call it once that is closed. */
  List<String> heard() {
    return Stream.of(controller.core().fleet().terminals())
        .filter(terminal -> terminal.agent().latest() != null)
        .map(TerminalContext::id)
        .toList();
  }

  void closeController() {
    if (!isControllerClosed) {
      isControllerClosed = true;
      controller.close();
    }
  }

  @Override
  public void close() {
    closeController();
    agents.values().forEach(agent -> loop.execute(agent::stop));
    links.forEach(ControllerLink::close);
  }

  private Optional<SlotPlan.Entry> grantOf(String id, Burst burst) {
    return modem.plans().stream()
        .filter(plan -> plan.slot() == burst.slot())
        .flatMap(plan -> plan.bursts().stream())
        .filter(grant -> grant.terminal().equals(id))
        .findAny();
  }

  private void broadcast(Instant start, byte[] packet) {
    loop.after(
        start.toEpochMilli() - loop.wallMs(),
        () -> radios.values().forEach(radio -> radio.hear(new ReceivedPacket(start, packet))));
  }

  private void open(OpenSlot slot) {
    openSlots.add(slot.slot());
    loop.after(
        slot.start().toEpochMilli() + scenario.timing().slotMs() - loop.wallMs(),
        () ->
            modem.reportOpen(
                slot.slot(),
                radios.values().stream()
                    .flatMap(radio -> radio.armed().stream())
                    .filter(armed -> armed.burst().slot() == slot.slot())
                    .map(RecordingRadio.ArmedBurst::payload)
                    .toList()));
  }
}
