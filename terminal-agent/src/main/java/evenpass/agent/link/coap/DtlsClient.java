package evenpass.agent.link.coap;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.common.net.PacketCounter;
import evenpass.common.net.RoundTrip;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.DtlsEndpointContext;
import org.eclipse.californium.elements.EndpointContext;
import org.eclipse.californium.elements.MapBasedEndpointContext;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.DtlsHandshakeTimeoutException;
import org.eclipse.californium.scandium.dtls.Handshaker;
import org.eclipse.californium.scandium.dtls.SessionAdapter;
import org.eclipse.californium.scandium.dtls.cipher.CipherSuite;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedSinglePskStore;
import org.jspecify.annotations.Nullable;

/**
 * The agent's end of DTLS. It is a separate class so that a plain agent never loads Scandium.
 *
 * <p>A controller that has forgotten a session can't say so, and drops its records. So statuses
 * that go unanswered for longer than any round trip lead to a new handshake, while the old session
 * stays usable until the controller takes that up.
 */
final class DtlsClient {
  /** A handshake with its cookie takes three round trips. */
  static final int HANDSHAKE_MS = 3 * RoundTrip.LONGEST_MS;

  private static final int UNANSWERED_UNTIL_HANDSHAKE = 2;

  /** The first flight that depends on the key. The controller ignores it if the key is wrong. */
  private static final int KEYED_FLIGHT = 5;

  private final Credential credential;
  private final WarningLog warnings;
  private final PacketCounter counter;
  private int unanswered;
  private boolean hasWorkedOnThisSocket;
  private long firstUnansweredNanos;
  private volatile boolean handshaking;
  private @Nullable DTLSConnector connector;

  /**
   * The session while there is no socket. It never goes to the disk, where it could be used twice.
   */
  private byte[] keptSession = new byte[0];

  DtlsClient(Credential credential, WarningLog warnings, PacketCounter counter) {
    this.counter = counter;
    this.credential = credential;
    this.warnings = warnings;
  }

  CoapEndpoint.Builder endpoint(
      Configuration settings,
      InetSocketAddress local,
      ScheduledExecutorService executor,
      Runnable onConnected)
      throws IOException {
    // Matching by identity lets an observation outlive the DTLS session that it began in.
    settings.set(CoapConfig.RESPONSE_MATCHING, CoapConfig.MatcherMode.PRINCIPAL);
    DtlsConnectorConfig config =
        DtlsConnectorConfig.builder(settings)
            .setAddress(local)
            .setSessionListener(handshakeListener(onConnected))
            .setAdvancedPskStore(new AdvancedSinglePskStore(credential.id(), credential.pskBytes()))
            .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.CLIENT_ONLY)
            .setAsList(DtlsConfig.DTLS_CIPHER_SUITES, CipherSuite.TLS_PSK_WITH_AES_128_GCM_SHA256)
            // Zero offers to send the controller's connection id, and asks for none in return.
            .set(DtlsConfig.DTLS_CONNECTION_ID_LENGTH, 0)
            // Give up within seconds. The next status starts afresh.
            .set(DtlsConfig.DTLS_RETRANSMISSION_TIMEOUT, 1, TimeUnit.SECONDS)
            .set(DtlsConfig.DTLS_MAX_RETRANSMISSION_TIMEOUT, 2, TimeUnit.SECONDS)
            .set(DtlsConfig.DTLS_MAX_RETRANSMISSIONS, 2)
            .set(DtlsConfig.DTLS_MAX_CONNECTIONS, 16)
            .set(DtlsConfig.DTLS_STALE_CONNECTION_THRESHOLD, 30, TimeUnit.SECONDS)
            .set(DtlsConfig.DTLS_MAX_PENDING_INBOUND_JOBS, 256)
            .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 1)
            .build();
    DTLSConnector made = countingConnector(config);
    made.setExecutor(executor);
    if (keptSession.length > 0) {
      made.loadConnections(new ByteArrayInputStream(keptSession), 0);
      keptSession = new byte[0];
    }
    connector = made;
    return CoapEndpoint.builder().setConnector(made);
  }

  /**
   * Closes the socket, and keeps the session for the next. The controller knows it by its
   * connection id, whatever the new address is. A connector that was merely started again would
   * shake hands anew.
   */
  void keepSession() {
    DTLSConnector closing = requireNonNull(connector);
    closing.stop();
    forgetGoodbye();
    handshaking = false;
    ByteArrayOutputStream session = new ByteArrayOutputStream();
    try {
      closing.saveConnections(session, Long.MAX_VALUE);
      keptSession = session.toByteArray();
    } catch (IOException e) {
      warnings.warn("the DTLS session was lost", e);
    }
  }

  /** During a handshake one status is waiting already, and any more would arrive all at once. */
  boolean isHandshaking() {
    return handshaking;
  }

  /** Counts a status, and returns its destination, which asks for a handshake if one is due. */
  synchronized EndpointContext nextStatusTo(InetSocketAddress peer) {
    EndpointContext destination = new AddressEndpointContext(peer);
    if (unanswered == 0) {
      firstUnansweredNanos = System.nanoTime();
    }
    return unanswered++ < UNANSWERED_UNTIL_HANDSHAKE || !RoundTrip.isOverdue(firstUnansweredNanos)
        ? destination
        : MapBasedEndpointContext.addEntries(
            destination, DtlsEndpointContext.ATTRIBUTE_HANDSHAKE_MODE_PROBE);
  }

  /** Notes that the session works. */
  synchronized void noteResponse() {
    unanswered = 0;
    hasWorkedOnThisSocket = true;
  }

  /** Nobody waits for the answer to a goodbye, so it is no sign of a lost session. */
  private synchronized void forgetGoodbye() {
    unanswered = hasWorkedOnThisSocket ? 0 : unanswered;
    hasWorkedOnThisSocket = false;
  }

  private DTLSConnector countingConnector(DtlsConnectorConfig config) {
    return new DTLSConnector(config) {
      @Override
      protected void sendNextDatagramOverNetwork(DatagramPacket datagram) throws IOException {
        super.sendNextDatagramOverNetwork(datagram);
        counter.sent(PacketCounter.UDP_HEADER_BYTES + datagram.getLength());
      }

      @Override
      protected void processDatagram(DatagramPacket datagram, InetSocketAddress router) {
        counter.received(PacketCounter.UDP_HEADER_BYTES + datagram.getLength());
        super.processDatagram(datagram, router);
      }
    };
  }

  private SessionAdapter handshakeListener(Runnable onConnected) {
    return new SessionAdapter() {
      @Override
      public void handshakeStarted(Handshaker handshaker) {
        handshaking = true;
      }

      @Override
      public void handshakeCompleted(Handshaker handshaker) {
        noteResponse();
        handshaking = false;
        // The status that waited for the handshake may be too old for the clock check.
        onConnected.run();
      }

      @Override
      public void handshakeFailed(Handshaker handshaker, Throwable cause) {
        handshaking = false;
        if (!(cause instanceof DtlsHandshakeTimeoutException timeout)) {
          warnings.warn("the DTLS handshake failed", cause);
        } else if (timeout.getFlightNumber() == KEYED_FLIGHT) {
          warnings.warn(
              "the controller answers, but not to this key",
              "the key of " + Text.quote(credential.id()) + " is probably wrong or revoked");
        }
      }
    };
  }
}
