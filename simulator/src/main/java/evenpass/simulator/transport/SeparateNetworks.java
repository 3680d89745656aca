package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.SatelliteLinks;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A network for each satellite of a constellation. An agent has a link on each, and uses one at a
 * time.
 */
record SeparateNetworks(Map<Integer, Network> byNumber) implements Network {
  /**
   * Returns the networks of the satellites with these catalogue numbers, or just the first if there
   * is one satellite. All must have the same keys.
   */
  static Network of(List<Integer> satellites, Network first, Supplier<Network> another) {
    Map<Integer, Network> byNumber = new LinkedHashMap<>();
    satellites.forEach(number -> byNumber.put(number, byNumber.isEmpty() ? first : another.get()));
    return satellites.size() == 1 ? first : new SeparateNetworks(byNumber);
  }

  @Override
  public List<FleetLink> controllerLinks() {
    return byNumber.values().stream().flatMap(own -> own.controllerLinks().stream()).toList();
  }

  @Override
  public ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException {
    Map<Integer, ControllerLink> links = new LinkedHashMap<>();
    for (Map.Entry<Integer, Network> own : byNumber.entrySet()) {
      links.put(own.getKey(), own.getValue().agentLink(terminal, counter));
    }
    return new SatelliteLinks(List.copyOf(links.values()), links);
  }

  @Override
  public boolean needsAppointments() {
    return true;
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return byNumber.values().iterator().next().fleetKeys();
  }

  @Override
  public void close() {
    byNumber.values().forEach(Network::close);
  }
}
