package evenpass.controller.link.coap;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.Codec;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Urls;
import evenpass.common.time.Daemons;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.scenario.input.Limits;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.network.Exchange;
import org.eclipse.californium.core.server.DelivererException;
import org.eclipse.californium.core.server.ServerMessageDeliverer;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.core.server.resources.DiscoveryResource;
import org.eclipse.californium.core.server.resources.Resource;
import org.eclipse.californium.elements.UDPConnector;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code /grants/ID}, {@code /terminals/ID} and {@code /status}. */
public final class CoapServerLink implements FleetLink {
  private static final Logger LOG = LoggerFactory.getLogger(CoapServerLink.class);

  /** Room for a whole fleet that says hello at once. The system may grant less. */
  private static final int SOCKET_BUFFER_BYTES = 4 << 20;

  private static final int MAX_QUEUED_DATAGRAMS = 50_000;

  private final URI listen;
  private final @Nullable KeyRing ring;
  private final CoapEndpoint endpoint;
  private final @Nullable DtlsServer dtls;
  private final ScheduledExecutorService protocol = new Daemons.Scheduled("evenpass-coap");

  private final Map<String, GrantsResource> grants = new ConcurrentHashMap<>();
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final WarningLog rosterWarnings = WarningLog.forRoster(LOG::warn);

  /** Makes a link, which uses DTLS if there are keys. */
  public CoapServerLink(URI listen, @Nullable KeyRing ring) {
    this.listen = listen;
    this.ring = ring;
    InetSocketAddress address = new InetSocketAddress(Urls.host(listen), Urls.port(listen));
    if (address.isUnresolved()) {
      throw new BadInputException("can't listen on " + listen + ": unknown host");
    }
    Configuration settings = configuration();
    CoapEndpoint.Builder builder = CoapEndpoint.builder().setConfiguration(settings);
    DatagramFilter filter = new DatagramFilter(protocol, warnings);
    if (ring == null) {
      dtls = null;
      builder.setConnector(
          new UDPConnector(address, settings) {
            @Override
            public void processDatagram(DatagramPacket datagram) {
              if (filter.admits(datagram)) {
                super.processDatagram(datagram);
              }
            }
          });
    } else {
      DtlsServer server = new DtlsServer(settings, address, ring, protocol, filter, warnings);
      dtls = server;
      builder.setConnector(server.connector());
      ring.onWithdrawal(
          ids -> {
            ids.stream()
                .map(grants::get)
                .filter(Objects::nonNull)
                .forEach(GrantsResource::dropObservers);
            server.dropWithdrawn();
          });
    }
    endpoint = builder.build();
    endpoint.addInterceptor(new MaxAgeInterceptor());
  }

  @Override
  public void open(StatusHandler handler) throws IOException {
    endpoint.setExecutors(protocol, protocol);
    endpoint.setMessageDeliverer(new Router(handler));
    try {
      endpoint.start();
    } catch (IOException e) {
      String reason = Text.reason(e);
      if (reason.contains("in use")) {
        reason = "port " + Urls.port(listen) + " is already in use; choose another with --listen";
      }
      throw new IOException("can't listen on " + listen + ": " + reason, e);
    }
  }

  /** Returns where it listens, with the port that the system chose if it was left to. */
  public URI url() {
    return URI.create(
        listen.getScheme() + "://" + Urls.host(listen) + ":" + endpoint.getAddress().getPort());
  }

  @Override
  public void publish(ExtendedGrants extended) {
    GrantsResource resource = grants.get(extended.message().terminal());
    if (resource != null) {
      resource.publish(extended);
    }
  }

  @Override
  public @Nullable KeyRing keys() {
    return ring;
  }

  @Override
  public void close() {
    endpoint.destroy();
    protocol.shutdownNow();
  }

  @Override
  public String toString() {
    return url().toString();
  }

  private static Configuration configuration() {
    return new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS)
        // Every request is safe to repeat, and remembering them costs memory for minutes.
        .set(CoapConfig.DEDUPLICATOR, CoapConfig.NO_DEDUPLICATOR)
        // The default tracker stops sending to a peer that has had 65,536 messages in four minutes.
        .set(CoapConfig.MID_TRACKER, CoapConfig.TrackerMode.NULL)
        .set(CoapConfig.NON_LIFETIME, 5, TimeUnit.SECONDS)
        // Each request in blocks that is never finished holds 8 KiB for this long.
        .set(CoapConfig.BLOCKWISE_STATUS_LIFETIME, 5, TimeUnit.SECONDS)
        // RFC 7641 asks for one confirmable notification a day, and no more are sent.
        .set(CoapConfig.NOTIFICATION_CHECK_INTERVAL_COUNT, Integer.MAX_VALUE)
        .set(CoapConfig.NOTIFICATION_CHECK_INTERVAL_TIME, 24, TimeUnit.HOURS)
        .set(CoapConfig.MAX_ACTIVE_PEERS, 2 * Limits.TERMINALS)
        .set(CoapConfig.MAX_SERVER_OBSERVES, 4 * Limits.TERMINALS)
        .set(UdpConfig.UDP_RECEIVE_BUFFER_SIZE, SOCKET_BUFFER_BYTES)
        .set(UdpConfig.UDP_CONNECTOR_OUT_CAPACITY, MAX_QUEUED_DATAGRAMS)
        .set(UdpConfig.UDP_RECEIVER_THREAD_COUNT, 1)
        .set(UdpConfig.UDP_SENDER_THREAD_COUNT, 1);
  }

  /**
   * Routes by itself, since a resource tree can't hold every id and would hold them all at once.
   */
  private final class Router extends ServerMessageDeliverer {
    private final StatusHandler handler;
    private final Resource terminals =
        new CoapResource("terminals") {
          @Override
          public void handlePUT(CoapExchange exchange) {
            takeStatus(exchange);
          }
        };

    Router(StatusHandler handler) {
      super(new CoapResource(""), endpoint.getConfig());
      this.handler = handler;
      Resource wellKnown = new CoapResource(".well-known", false);
      wellKnown.add(new DiscoveryResource(getRootResource()));
      Resource status =
          new CoapResource("status") {
            @Override
            public void handleGET(CoapExchange exchange) {
              Responses.respond(
                  exchange, ResponseCode.CONTENT, e -> Codec.encode(handler.status(), e));
            }
          };
      getRootResource().add(wellKnown);
      getRootResource().add(status);
    }

    @Override
    protected Resource findResource(Exchange exchange) throws DelivererException {
      if (dtls != null && !dtls.allows(exchange.getRequest())) {
        throw new DelivererException(ResponseCode.FORBIDDEN, "not with this key");
      }
      return super.findResource(exchange);
    }

    @Override
    protected Resource findResource(List<String> path) throws DelivererException {
      if (path.size() == 2 && path.get(0).equals("terminals")) {
        return terminals;
      }
      if (path.size() == 2 && path.get(0).equals("grants") && handler.knows(path.get(1))) {
        return grantsOf(path.get(1));
      }
      return super.findResource(path);
    }

    private GrantsResource grantsOf(String terminal) {
      return grants.computeIfAbsent(terminal, id -> new GrantsResource(id, handler));
    }

    private static ResponseCode accept(
        GrantsResource grants, InetSocketAddress source, ExtendedStatus status) {
      if (status.sleep() != Sleep.NEVER) {
        boolean fallsAsleep = status.status().state() == TerminalStatus.State.LEAVING;
        grants.followSleeper(source, fallsAsleep);
        if (fallsAsleep) {
          return ResponseCode.CHANGED;
        }
      }
      return grants.refresh(source) ? ResponseCode.CHANGED : ResponseCode.CREATED;
    }

    private void takeStatus(CoapExchange exchange) {
      String terminal = exchange.getRequestOptions().getUriPath().get(1);
      ExtendedStatus status;
      try {
        status = WireCodec.decodeTerminalStatus(exchange.getRequestPayload());
      } catch (MalformedMessageException e) {
        (handler.knows(terminal) ? rosterWarnings : warnings)
            .warnAbout(terminal, "dropped a malformed status", String.valueOf(e.getMessage()));
        exchange.respond(ResponseCode.BAD_REQUEST, String.valueOf(e.getMessage()));
        return;
      }
      Optional<ExtendedReply> reply = handler.take(terminal, status).reply();
      if (reply.isEmpty()) {
        exchange.respond(ResponseCode.TOO_MANY_REQUESTS);
        return;
      }
      ResponseCode code =
          switch (reply.get().reply().verdict()) {
            case UNKNOWN -> ResponseCode.NOT_FOUND;
            case DUPLICATE -> ResponseCode.CONFLICT;
            case ACCEPTED -> accept(grantsOf(terminal), exchange.getSourceSocketAddress(), status);
          };
      Responses.respond(exchange, code, encoding -> WireCodec.encode(reply.get(), encoding));
    }
  }
}
