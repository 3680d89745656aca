package evenpass.simulator.transport;

import evenpass.agent.coap.CoapClientLink;
import evenpass.agent.gate.ControllerLink;
import evenpass.common.time.Daemons;
import evenpass.controller.coap.CoapServerLink;
import evenpass.controller.cycle.FleetLink;
import java.net.URI;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** CoAP on loopback, with a socket for each agent. */
public final class CoapNetwork implements Network {
  private final CoapServerLink server = new CoapServerLink(URI.create("coap://127.0.0.1:0"));
  private final ScheduledExecutorService protocol =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("evenpass-fleet-coap"));

  public CoapNetwork() {}

  @Override
  public FleetLink controllerLink() {
    return server;
  }

  @Override
  public ControllerLink agentLink(String terminal) {
    return new CoapClientLink(server.url(), terminal, protocol);
  }

  @Override
  public void close() {
    server.close();
    protocol.shutdownNow();
  }
}
