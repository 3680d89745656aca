package evenpass.agent.link.coap;

import static java.util.Objects.requireNonNull;

import evenpass.agent.link.ControllerLink;
import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.common.net.PacketCounter;
import evenpass.common.net.PacketOverhead;
import evenpass.common.net.RoundTrip;
import evenpass.common.net.Urls;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.RawData;
import org.eclipse.californium.elements.config.Configuration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts statuses and observes grants from one UDP socket.
 *
 * <p>The controller answers a status with 2.01 while nobody at this address observes the grants.
 * That one signal starts the observation, and restarts it after a lost request, a restart of the
 * controller or a change of address.
 */
public final class CoapClientLink implements ControllerLink {
  private static final Logger LOG = LoggerFactory.getLogger(CoapClientLink.class);

  /** An agent sends fewer statuses than this in the longest round trip. */
  private static final int MAX_PUTS = 128;

  private static final byte[] EMPTY_ACK = {0x60, 0, 0, 0};

  private final URI controller;
  private final String terminal;
  private final CoapThreads threads;
  private final PacketCounter counter;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final @Nullable DtlsClient dtls;

  private volatile @Nullable Listener listener;
  private boolean isPaused;
  private boolean isIpv6;
  private @Nullable CoapEndpoint endpoint;
  private @Nullable InetSocketAddress answering;
  private @Nullable Request observation;

  /** The statuses that were sent lately, oldest first. Californium drops a reply to any other. */
  private final Deque<Put> puts = new ArrayDeque<>();

  private long putCount;
  private long putCountAtObserve;

  private record Put(Request request, long sentNanos) {}

  /**
   * Makes a link, which uses DTLS if there is a credential.
   *
   * @param threads may serve many links, and belong to the caller
   * @param counter is told of each datagram
   */
  public CoapClientLink(
      URI controller,
      String terminal,
      @Nullable Credential credential,
      CoapThreads threads,
      PacketCounter counter) {
    this.counter = counter;
    this.controller = controller;
    this.terminal = terminal;
    this.threads = threads;
    dtls = credential == null ? null : new DtlsClient(credential, warnings, counter);
  }

  @Override
  public synchronized void open(Listener listener) throws IOException {
    this.listener = listener;
    openSocket();
  }

  private void openSocket() throws IOException {
    InetAddress peer = resolve().getAddress();
    isIpv6 = peer instanceof Inet6Address;
    boolean local = peer != null && peer.isLoopbackAddress();
    InetSocketAddress address = local ? new InetSocketAddress(peer, 0) : new InetSocketAddress(0);
    Configuration settings = configuration();
    CoapEndpoint.Builder builder =
        dtls == null
            ? CoapEndpoint.builder().setConnector(new PlainConnector(address, threads, counter))
            : dtls.endpoint(
                settings, address, threads.protocol(), requireNonNull(listener).onConnected());
    CoapEndpoint opened = builder.setConfiguration(settings).build();
    opened.setExecutors(threads.protocol(), threads.protocol());
    opened.addNotificationListener((request, response) -> takeGrants(response));
    opened.start();
    endpoint = opened;
  }

  @Override
  public synchronized void send(byte[] status) {
    if (!resume() || (dtls != null && dtls.isHandshaking())) {
      return;
    }
    expirePuts();
    // A slow name server would hold up grants, so it is asked only while the controller is silent.
    InetSocketAddress peer = answering != null ? answering : resolve();
    if (peer.isUnresolved()) {
      warnings.warn("can't find the controller's host", controller);
      return;
    }
    Request request = request(CoAP.Code.PUT, peer, "terminals");
    request.getOptions().setContentFormat(MediaTypeRegistry.APPLICATION_CBOR);
    request.setPayload(status);
    if (dtls != null) {
      request.setDestinationContext(dtls.nextStatusTo(peer));
    }
    puts.addLast(new Put(request, System.nanoTime()));
    long number = ++putCount;
    submit(request, response -> takeReply(number, peer, response));
  }

  /** An empty acknowledgement that matches no message is ignored (RFC 7252, 4.2). */
  @Override
  public synchronized void keepAlive() {
    if (endpoint != null && answering != null && (dtls == null || !dtls.isHandshaking())) {
      AddressEndpointContext peer = new AddressEndpointContext(answering);
      endpoint.getConnector().send(RawData.outbound(EMPTY_ACK, peer, null, false));
    }
  }

  @Override
  public synchronized PacketOverhead overhead() {
    PacketOverhead plain = PacketOverhead.coap(terminal);
    PacketOverhead overIpv4 = dtls == null ? plain : plain.overDtls();
    return isIpv6 ? overIpv4.overIpv6() : overIpv4;
  }

  @Override
  public void pause() {
    closeSocket(true);
  }

  @Override
  public int connectMs() {
    return dtls == null ? 0 : DtlsClient.HANDSHAKE_MS;
  }

  @Override
  public void close() {
    closeSocket(false);
  }

  @Override
  public String toString() {
    return controller.toString();
  }

  /** Returns whether there is a socket to send on. */
  private boolean resume() {
    if (isPaused) {
      try {
        openSocket();
        isPaused = false;
      } catch (IOException e) {
        warnings.warn("can't open a socket", e);
      }
    }
    return !isPaused;
  }

  private void closeSocket(boolean pauses) {
    CoapEndpoint closing;
    Request goodbye;
    synchronized (this) {
      closing = endpoint;
      goodbye = puts.isEmpty() ? null : puts.getLast().request();
      endpoint = null;
      isPaused = pauses;
      puts.clear();
      answering = null;
      observation = null;
    }
    if (closing == null) {
      return;
    }
    try {
      if (goodbye != null) {
        goodbye.waitForSent(200);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (dtls != null && pauses) {
      dtls.keepSession();
    }
    closing.destroy();
  }

  /** Stops waiting for the replies that would come too late to be of use. */
  private void expirePuts() {
    while (!puts.isEmpty()
        && (puts.size() >= MAX_PUTS || RoundTrip.isOverdue(puts.getFirst().sentNanos()))) {
      Request old = puts.removeFirst().request();
      if (old.getResponse() == null) {
        old.cancel();
        answering = null;
      }
    }
  }

  private void takeReply(long putNumber, InetSocketAddress peer, Response response) {
    answered(putNumber, peer, response);
    if (response.getOptions().isContentFormat(MediaTypeRegistry.APPLICATION_CBOR)) {
      requireNonNull(listener).onReply().accept(response.getPayload());
    } else if (response.getCode() != CoAP.ResponseCode.TOO_MANY_REQUESTS) {
      // That code only says that two statuses came together, as they do after a handshake.
      warnings.warn("the controller refused a status", response.getCode());
    }
  }

  private synchronized void answered(long putNumber, InetSocketAddress peer, Response response) {
    answering = peer;
    // The answer to a status from before the observe request doesn't show that it was lost.
    if (response.getCode() == CoAP.ResponseCode.CREATED && putNumber > putCountAtObserve) {
      putCountAtObserve = putCount;
      observe(peer);
    }
  }

  private void observe(InetSocketAddress peer) {
    if (observation != null && endpoint != null) {
      Token token = observation.getToken();
      observation.cancel();
      if (token != null) {
        endpoint.cancelObservation(token);
      }
    }
    observation = request(CoAP.Code.GET, peer, "grants").setObserve();
    submit(observation, this::takeGrants);
  }

  private void takeGrants(Response response) {
    if (response.isSuccess()) {
      requireNonNull(listener).onGrants().accept(response.getPayload());
    }
  }

  /** Nothing is confirmable: the agent's next status is a better retry than an old one. */
  private Request request(CoAP.Code code, InetSocketAddress peer, String collection) {
    Request request = new Request(code, CoAP.Type.NON);
    request.setDestinationContext(new AddressEndpointContext(peer));
    request.getOptions().addUriPath(collection).addUriPath(terminal);
    return request;
  }

  private void submit(Request request, Consumer<Response> onResponse) {
    request.addMessageObserver(
        new MessageObserverAdapter() {
          @Override
          public void onResponse(Response response) {
            if (dtls != null) {
              dtls.noteResponse();
            }
            onResponse.accept(response);
          }
        });
    if (endpoint != null) {
      endpoint.sendRequest(request);
    }
  }

  private InetSocketAddress resolve() {
    return new InetSocketAddress(Urls.host(controller), Urls.port(controller));
  }

  private static Configuration configuration() {
    return new Configuration(CoapConfig.DEFINITIONS)
        // The session drops repeats. Californium's filter keeps 2 kB a message for four minutes.
        .set(CoapConfig.DEDUPLICATOR, CoapConfig.NO_DEDUPLICATOR)
        .set(CoapConfig.MID_TRACKER, CoapConfig.TrackerMode.NULL)
        .set(CoapConfig.TOKEN_SIZE_LIMIT, PacketOverhead.COAP_TOKEN_BYTES)
        .set(CoapConfig.MAX_ACTIVE_PEERS, 16);
  }
}
