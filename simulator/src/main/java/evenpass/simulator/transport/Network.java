package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.Loop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import java.io.IOException;
import java.util.List;

/**
 * Makes both ends of a control link over IP. Open the controller's before asking for an agent's.
 */
public interface Network extends FleetLinks {
  /** Each has a socket and threads, and all of them share one thread for their slots. */
  int MOST_SATELLITES_IN_REAL_TIME = 64;

  /** Makes the network that a simulation asks for. */
  static Network open(RunSetup setup, Transport transport, NetworkSettings settings, Loop loop)
      throws IOException {
    List<Integer> satellites =
        setup.contacts().isConstellation()
            ? setup.contacts().controllers().stream()
                .map(own -> own.member().satellite().number())
                .toList()
            : List.of(0);
    return switch (transport) {
      case COAP -> {
        CoapNetwork first = new CoapNetwork(setup.scenario(), settings);
        yield SeparateNetworks.of(satellites, first, first::another);
      }
      case MQTT -> new MqttNetwork(setup.scenario(), settings, satellites);
      case VIRTUAL ->
          SeparateNetworks.of(satellites, new VirtualNetwork(loop), () -> new VirtualNetwork(loop));
    };
  }

  /** Returns a link for each controller, in their order. */
  List<FleetLink> controllerLinks();

  /** Makes an agent's link, which tells the counter of its packets in both directions. */
  ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException;

  @Override
  default FleetLink controllerLink(int controller, Scenario flown, Loop loop) {
    return controllerLinks().get(controller);
  }
}
