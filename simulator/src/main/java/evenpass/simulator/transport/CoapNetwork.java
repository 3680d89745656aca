package evenpass.simulator.transport;

import evenpass.agent.coap.CoapClientLink;
import evenpass.agent.gate.ControllerLink;
import evenpass.common.time.Daemons;
import evenpass.controller.coap.CoapServerLink;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.keys.FleetKeys;
import evenpass.controller.keys.KeyRing;
import evenpass.controller.scenario.Scenario;
import java.net.URI;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** CoAP on loopback, with a socket for each agent. */
public final class CoapNetwork implements Network {
  private final @Nullable FleetKeys keys;
  private final CoapServerLink server;
  private final ScheduledExecutorService protocol =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("evenpass-fleet-coap"));

  public CoapNetwork(Scenario scenario, Wiring wiring) {
    keys = wiring.ownKeys(scenario);
    server =
        keys == null
            ? new CoapServerLink(URI.create("coap://127.0.0.1:0"), null)
            : new CoapServerLink(URI.create("coaps://127.0.0.1:0"), new KeyRing(keys));
  }

  @Override
  public FleetLink controllerLink() {
    return server;
  }

  @Override
  public ControllerLink agentLink(String terminal) {
    return new CoapClientLink(
        server.url(), terminal, keys == null ? null : keys.credential(terminal), protocol);
  }

  @Override
  public void close() {
    server.close();
    protocol.shutdownNow();
  }
}
