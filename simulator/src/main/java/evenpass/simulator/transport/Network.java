package evenpass.simulator.transport;

import evenpass.agent.gate.ControllerLink;
import evenpass.controller.cycle.FleetLink;
import java.io.IOException;

/** Makes both ends of the control link. */
public interface Network extends AutoCloseable {
  FleetLink controllerLink();

  /** Makes a link for one agent, once the controller's is open. */
  ControllerLink agentLink(String terminal) throws IOException;

  /** Closes the controller's link and whatever the links share. */
  @Override
  void close();
}
