package evenpass.simulator.transport;

import evenpass.agent.gate.ControllerLink;
import evenpass.agent.mqtt.MqttClientLink;
import evenpass.common.message.Encoding;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.keys.FleetKeys;
import evenpass.controller.keys.KeyRing;
import evenpass.controller.mqtt.MqttFleetLink;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.keys.Certified;
import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** MQTT with a client for each agent, through a given broker or an embedded one. */
public final class MqttNetwork implements Network {
  private final @Nullable EmbeddedBroker embedded;
  private final URI broker;
  private final String beam;
  private final FleetLink controller;
  private final @Nullable FleetKeys keys;

  public MqttNetwork(Scenario scenario, Wiring wiring) throws IOException {
    beam = scenario.beam();
    FleetKeys known = wiring.keysFor(scenario);
    URI given = wiring.broker();
    if (given != null) {
      embedded = null;
      broker = given;
    } else if (known == null) {
      embedded = EmbeddedBroker.plain();
      broker = embedded.url();
    } else {
      Certified authority = Certified.newAuthority();
      known = known.trusting(authority.certificateText());
      embedded = EmbeddedBroker.secure(authority, known);
      broker = embedded.url();
    }
    keys = known;
    controller =
        new MqttFleetLink(broker, beam, Encoding.CBOR, keys == null ? null : new KeyRing(keys));
  }

  @Override
  public FleetLink controllerLink() {
    return controller;
  }

  @Override
  public ControllerLink agentLink(String terminal) throws IOException {
    return new MqttClientLink(
        broker, beam, terminal, keys == null ? null : keys.credential(terminal));
  }

  @Override
  public void close() {
    controller.close();
    if (embedded != null) {
      embedded.close();
    }
  }
}
