package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Makes both ends of the control link. Open the controller's before asking for an agent's. */
public interface Network extends AutoCloseable {
  /** Returns a link for each controller, in their order. */
  List<FleetLink> controllerLinks();

  /** Makes an agent's link, which tells the counter of its packets in both directions. */
  ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException;

  /**
   * Tells whether the controllers have different addresses, so that an agent needs appointments to
   * follow them.
   */
  default boolean needsAppointments() {
    return false;
  }

  /** Returns the keys that the links are secured with, which also sign the bursts. */
  Optional<FleetKeys> fleetKeys();

  /** Closes the controllers' links and whatever the links share. */
  @Override
  void close();
}
