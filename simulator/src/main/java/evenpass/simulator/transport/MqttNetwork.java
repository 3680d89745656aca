package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.mqtt.MqttClientLink;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.keys.KeyAndCertificate;
import evenpass.simulator.keys.KeyIssuer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** MQTT with a client for each agent, through a given broker or an embedded one. */
public final class MqttNetwork implements Network {
  private final @Nullable EmbeddedBroker embedded;

  private final Broker broker;
  private final String beam;
  private final List<FleetLink> controllers = new ArrayList<>();

  /**
   * The controllers of the satellites with these catalogue numbers share the beam's topics. One
   * that flies alone has the number 0, and a shard has no controller.
   */
  public MqttNetwork(Scenario scenario, NetworkSettings settings, List<Integer> satellites)
      throws IOException {
    beam = scenario.beam();
    Broker given = settings.broker();
    FleetKeys keys = settings.ownKeys(scenario);
    if (given != null) {
      embedded = null;
      broker = given;
    } else if (keys == null) {
      embedded = EmbeddedBroker.plain();
      broker = new Broker(embedded.url(), null);
    } else {
      KeyAndCertificate authority = KeyAndCertificate.newAuthority();
      keys = new KeyIssuer(keys).trusting(authority.certificateText()).keys();
      embedded = EmbeddedBroker.secure(authority, keys);
      broker = new Broker(embedded.url(), keys);
    }
    for (int satellite : satellites) {
      controllers.add(broker.controllerLink(beam, satellite));
    }
  }

  @Override
  public List<FleetLink> controllerLinks() {
    return List.copyOf(controllers);
  }

  @Override
  public ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException {
    return new MqttClientLink(
        broker.url(),
        beam,
        terminal,
        fleetKeys().map(keys -> keys.credential(terminal)).orElse(null),
        () -> new CountingSocket(counter));
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return Optional.ofNullable(broker.keys());
  }

  @Override
  public void close() {
    controllers.forEach(FleetLink::close);
    if (embedded != null) {
      embedded.close();
    }
  }
}
