package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.util.Optional;

/** Makes the agents' ends of the control link. */
public interface AgentLinks {
  /** Makes a link that tells the counter of its packets in both directions. */
  ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException;

  default ControllerLink agentLink(String terminal) throws IOException {
    return agentLink(terminal, PacketCounter.NONE);
  }

  /**
   * Tells whether the controllers have different addresses, so that an agent needs appointments to
   * follow them.
   */
  default boolean needsAppointments() {
    return false;
  }

  /** Returns the keys that the links are secured with, which also sign the bursts. */
  Optional<FleetKeys> fleetKeys();
}
