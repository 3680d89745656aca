package evenpass.simulator.bench;

import static java.util.Objects.requireNonNull;

import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.server.ServerMessageDeliverer;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;

/** An observer on a socket of its own for each resource, with our tuning and stock connectors. */
final class BareCalifornium implements BareClients {
  private static final class Feed extends CoapResource {
    private volatile byte[] payload = new byte[0];

    Feed(String name) {
      super(name);
      setObservable(true);
      setObserveType(CoAP.Type.NON);
    }

    @Override
    public void handleGET(CoapExchange exchange) {
      exchange.respond(CoAP.ResponseCode.CONTENT, payload);
    }
  }

  private final Configuration settings =
      new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS)
          .set(CoapConfig.DEDUPLICATOR, CoapConfig.NO_DEDUPLICATOR)
          .set(CoapConfig.MID_TRACKER, CoapConfig.TrackerMode.NULL)
          .set(CoapConfig.NOTIFICATION_CHECK_INTERVAL_COUNT, Integer.MAX_VALUE)
          .set(UdpConfig.UDP_RECEIVER_THREAD_COUNT, 1)
          .set(UdpConfig.UDP_SENDER_THREAD_COUNT, 1);
  private final ScheduledExecutorService serving = Executors.newSingleThreadScheduledExecutor();
  private final ScheduledExecutorService observing = Executors.newSingleThreadScheduledExecutor();
  private final List<CoapEndpoint> endpoints = new ArrayList<>();
  private final List<Feed> feeds = new ArrayList<>();

  BareCalifornium(int clients, Runnable onArrival) throws IOException, InterruptedException {
    CoapResource root = new CoapResource("");
    CoapEndpoint server = endpoint(serving);
    server.setMessageDeliverer(new ServerMessageDeliverer(root, settings));
    server.start();
    for (int i = 0; i < clients; i++) {
      Feed feed = new Feed("t" + i);
      root.add(feed);
      feeds.add(feed);
      CoapEndpoint client = endpoint(observing);
      client.addNotificationListener(
          (request, response) -> {
            if (response.getPayloadSize() > 0) {
              onArrival.run();
            }
          });
      client.start();
      Request observe = Request.newGet().setObserve();
      observe.setDestinationContext(new AddressEndpointContext(server.getAddress()));
      observe.getOptions().addUriPath(feed.getName());
      requireNonNull(observe.send(client).waitForResponse(Program.PATIENCE.toMillis()));
    }
  }

  @Override
  public void publish(int client, byte[] payload) {
    feeds.get(client).payload = payload;
    feeds.get(client).changed();
  }

  @Override
  public void close() {
    endpoints.forEach(CoapEndpoint::destroy);
    serving.shutdownNow();
    observing.shutdownNow();
  }

  private CoapEndpoint endpoint(ScheduledExecutorService executor) {
    CoapEndpoint endpoint =
        CoapEndpoint.builder()
            .setConfiguration(settings)
            .setInetSocketAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .build();
    endpoint.setExecutors(executor, executor);
    endpoints.add(endpoint);
    return endpoint;
  }
}
