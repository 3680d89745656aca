package evenpass.simulator.transport;

import evenpass.common.message.Encoding;
import evenpass.common.net.Topics;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.mqtt.BestEffortClient;
import evenpass.controller.link.mqtt.MqttFleetLink;
import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * An MQTT broker, and the clients that a simulation has on it.
 *
 * @param keys those that the broker knows, if it speaks TLS
 */
public record Broker(URI url, @Nullable FleetKeys keys) {
  FleetLink controllerLink(String beam, int satellite) throws IOException {
    return new MqttFleetLink(url, beam, satellite, Encoding.CBOR, ring());
  }

  /** Makes a connection that has the controller's rights. */
  public BestEffortClient session(String... filters) throws IOException {
    return new BestEffortClient(url, Topics.newClientId(), ring(), filters);
  }

  private @Nullable KeyRing ring() {
    return keys == null ? null : new KeyRing(keys);
  }
}
