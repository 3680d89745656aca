package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.mqtt.MqttClientLink;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.util.Optional;

/** The agents' ends of one beam on a broker. */
public record MqttLinks(Broker broker, String beam) implements AgentLinks {
  @Override
  public ControllerLink agentLink(String terminal, PacketCounter counter) throws IOException {
    FleetKeys keys = broker.keys();
    return new MqttClientLink(
        broker.url(),
        beam,
        terminal,
        keys == null ? null : keys.credential(terminal),
        () -> new CountingSocket(counter));
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return Optional.ofNullable(broker.keys());
  }
}
