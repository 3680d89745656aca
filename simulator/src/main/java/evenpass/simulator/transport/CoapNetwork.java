package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.coap.CoapClientLink;
import evenpass.agent.link.coap.CoapThreads;
import evenpass.common.net.PacketCounter;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.coap.CoapServerLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.scenario.Scenario;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** CoAP on loopback, with a socket for each agent. */
public final class CoapNetwork implements Network {
  private final @Nullable FleetKeys keys;
  private final CoapServerLink server;
  private final CoapThreads threads;

  public CoapNetwork(Scenario scenario, NetworkSettings settings) {
    this(settings.ownKeys(scenario), new CoapThreads());
  }

  private CoapNetwork(@Nullable FleetKeys keys, CoapThreads threads) {
    this.keys = keys;
    this.threads = threads;
    server =
        keys == null
            ? new CoapServerLink(URI.create("coap://127.0.0.1:0"), null)
            : new CoapServerLink(URI.create("coaps://127.0.0.1:0"), new KeyRing(keys));
  }

  /** Returns a network with a server of its own, and the same keys and agents' threads. */
  public CoapNetwork another() {
    return new CoapNetwork(keys, threads);
  }

  @Override
  public List<FleetLink> controllerLinks() {
    return List.of(server);
  }

  @Override
  public ControllerLink agentLink(String terminal, PacketCounter counter) {
    return new CoapClientLink(
        server.url(), terminal, keys == null ? null : keys.credential(terminal), threads, counter);
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return Optional.ofNullable(keys);
  }

  @Override
  public void close() {
    server.close();
    threads.close();
  }
}
