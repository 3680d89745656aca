package evenpass.simulator.transport;

import evenpass.agent.gate.ControllerLink;
import evenpass.agent.mqtt.MqttClientLink;
import evenpass.common.message.Encoding;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.mqtt.MqttFleetLink;
import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** MQTT with a client for each agent, through a given broker or an embedded one. */
public final class MqttNetwork implements Network {
  private final @Nullable EmbeddedBroker embedded;
  private final URI broker;
  private final String beam;
  private final FleetLink controller;

  public MqttNetwork(@Nullable URI given, String beam) throws IOException {
    this.beam = beam;
    if (given == null) {
      embedded = new EmbeddedBroker(0);
      broker = embedded.url();
    } else {
      embedded = null;
      broker = given;
    }
    controller = new MqttFleetLink(broker, beam, Encoding.CBOR);
  }

  @Override
  public FleetLink controllerLink() {
    return controller;
  }

  @Override
  public ControllerLink agentLink(String terminal) throws IOException {
    return new MqttClientLink(broker, beam, terminal);
  }

  @Override
  public void close() {
    controller.close();
    if (embedded != null) {
      embedded.close();
    }
  }
}
