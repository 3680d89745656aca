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
import java.util.function.UnaryOperator;

/**
 * A network for each satellite of a constellation. An agent has a link on each, and uses one at a
 * time.
 */
final class SeparateNetworks implements Network {
  private final Map<Integer, Network> byNumber = new LinkedHashMap<>();
  private final Network first;

  /**
   * The satellites are catalogue numbers. The others' networks are made like the first, and share
   * its keys.
   */
  <N extends Network> SeparateNetworks(
      List<Integer> satellites, N first, UnaryOperator<N> another) {
    this.first = first;
    satellites.forEach(
        number -> byNumber.put(number, byNumber.isEmpty() ? first : another.apply(first)));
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
    return first.fleetKeys();
  }

  @Override
  public void close() {
    byNumber.values().forEach(Network::close);
  }
}
