package evenpass.simulator.transport;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.RunContacts;
import java.io.IOException;
import java.util.List;

/** Makes the network that a simulation asks for. */
public final class Networks {
  /** Each has a socket and threads, and all of them share one thread for their slots. */
  private static final int MOST_SATELLITES_IN_REAL_TIME = 64;

  private Networks() {}

  public static Network open(
      Scenario scenario,
      RunContacts contacts,
      Transport transport,
      NetworkSettings settings,
      Loop loop)
      throws IOException {
    if (!contacts.isConstellation()) {
      return switch (transport) {
        case COAP -> new CoapNetwork(scenario, settings);
        case MQTT -> new MqttNetwork(scenario, settings, List.of(0));
        case VIRTUAL -> new VirtualNetwork(loop);
      };
    }
    List<Integer> satellites =
        contacts.controllers().stream().map(own -> own.member().satellite().number()).toList();
    if (settings.shards() > 0) {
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
      case COAP ->
          new SeparateNetworks(
              satellites, new CoapNetwork(scenario, settings), CoapNetwork::another);
      case MQTT -> new MqttNetwork(scenario, settings, satellites);
      case VIRTUAL ->
          new SeparateNetworks(
              satellites, new VirtualNetwork(loop), first -> new VirtualNetwork(loop));
    };
  }
}
