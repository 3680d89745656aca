package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.error.BadInputException;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.Loop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.field.RunSetup;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Makes both ends of the control link. Open the controller's before asking for an agent's. */
public interface Network extends AutoCloseable {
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
    if (satellites.size() > 1 && settings.shards() > 0) {
      throw new BadInputException(
          "--shards needs one satellite, but the orbit has %s; name one in orbit.satellite, or leave --shards out"
              .formatted(satellites.size()));
    }
    if (transport != Transport.VIRTUAL && satellites.size() > MOST_SATELLITES_IN_REAL_TIME) {
      throw new BadInputException(
          "--transport %s flies at most %s satellites, but the orbit has %s; use --transport virtual"
              .formatted(transport, MOST_SATELLITES_IN_REAL_TIME, satellites.size()));
    }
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
