package evenpass.controller.link.coap;

import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.crypto.SecretKey;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.elements.Connector;
import org.eclipse.californium.elements.auth.AdditionalInfo;
import org.eclipse.californium.elements.auth.PreSharedKeyIdentity;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.elements.util.Filter;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.ConnectionId;
import org.eclipse.californium.scandium.dtls.HandshakeResultHandler;
import org.eclipse.californium.scandium.dtls.PskPublicInformation;
import org.eclipse.californium.scandium.dtls.PskSecretResult;
import org.eclipse.californium.scandium.dtls.cipher.CipherSuite;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedPskStore;
import org.eclipse.californium.scandium.util.SecretUtil;
import org.eclipse.californium.scandium.util.ServerNames;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The controller's end of DTLS: who gets a session, and what each may ask for. */
final class DtlsServer {
  private static final int CONNECTION_ID_BYTES = 6;

  /** Restarted agents leave sessions behind. Those make way once the store is full. */
  private static final int SESSIONS_PER_KEY = 4;

  private static final int SPARE_SESSIONS = 1024;

  /** A session remembers the key that opened it, so that it is worthless once that is withdrawn. */
  private static final String OPENED_WITH = "psk";

  private final KeyRing ring;
  private final WarningLog warnings;
  private final WarningLog rosterWarnings =
      WarningLog.forRoster(LoggerFactory.getLogger(DtlsServer.class)::warn);
  private final DTLSConnector connector;

  DtlsServer(
      Configuration settings,
      InetSocketAddress address,
      KeyRing ring,
      ScheduledExecutorService executor,
      DatagramFilter filter,
      WarningLog warnings) {
    this.ring = ring;
    this.warnings = warnings;
    // An observation then outlives the session that it began in.
    settings.set(CoapConfig.RESPONSE_MATCHING, CoapConfig.MatcherMode.PRINCIPAL);
    int sessions = SESSIONS_PER_KEY * ring.keys().holders().size() + SPARE_SESSIONS;
    DtlsConnectorConfig config =
        DtlsConnectorConfig.builder(settings)
            .setAddress(address)
            .setAdvancedPskStore(new Keys())
            .setApplicationLevelInfoSupplier(
                (peer, psk) -> AdditionalInfo.from(Map.of(OPENED_WITH, psk)))
            .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.SERVER_ONLY)
            .setAsList(
                DtlsConfig.DTLS_CIPHER_SUITES,
                CipherSuite.TLS_PSK_WITH_AES_128_GCM_SHA256,
                CipherSuite.TLS_PSK_WITH_AES_128_CCM_8)
            .set(DtlsConfig.DTLS_CONNECTION_ID_LENGTH, CONNECTION_ID_BYTES)
            // Resuming would skip the look at the key, and with a shared key saves little.
            .set(DtlsConfig.DTLS_SERVER_USE_SESSION_ID, false)
            .set(DtlsConfig.DTLS_MAX_RETRANSMISSIONS, 2)
            .set(DtlsConfig.DTLS_MAX_CONNECTIONS, sessions)
            .set(DtlsConfig.DTLS_STALE_CONNECTION_THRESHOLD, 30, TimeUnit.SECONDS)
            .set(DtlsConfig.DTLS_MAX_PENDING_INBOUND_JOBS, sessions)
            .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 1)
            .set(
                DtlsConfig.DTLS_RECEIVE_BUFFER_SIZE,
                settings.get(UdpConfig.UDP_RECEIVE_BUFFER_SIZE))
            .build();
    connector =
        new DTLSConnector(config) {
          @Override
          protected void processDatagram(DatagramPacket datagram, InetSocketAddress router) {
            if (filter.admits(datagram)) {
              super.processDatagram(datagram, router);
            }
          }
        };
    connector.setExecutor(executor);
  }

  Connector connector() {
    return connector;
  }

  /** A terminal may use its own two resources, and the operator may read the status. */
  boolean allows(Request request) {
    List<String> path = request.getOptions().getUriPath();
    String id = holder(request.getSourceContext().getPeerIdentity());
    if (id == null) {
      return false;
    }
    return id.equals(Credential.OPERATOR)
        ? path.equals(List.of("status"))
        : path.equals(List.of("grants", id)) || path.equals(List.of("terminals", id));
  }

  /** Ends the sessions whose keys are no longer in force. */
  @SuppressWarnings("FutureReturnValueIgnored") // Until it is done, their requests are refused.
  void dropWithdrawn() {
    Filter<Principal> withdrawn = peer -> holder(peer) == null;
    connector.startTerminateConnectionsForPrincipal(withdrawn);
  }

  /** Returns whose session this is, or null if its key is not in force. */
  private @Nullable String holder(@Nullable Principal peer) {
    if (!(peer instanceof PreSharedKeyIdentity identity)) {
      return null;
    }
    String openedWith = identity.getExtendedInfo().get(OPENED_WITH, String.class);
    String psk = ring.keys().psks().get(identity.getIdentity());
    return psk != null && psk.equals(openedWith) ? identity.getIdentity() : null;
  }

  private final class Keys implements AdvancedPskStore {
    @Override
    public PskSecretResult requestPskSecretResult(
        ConnectionId connection,
        ServerNames serverName,
        PskPublicInformation identity,
        String hmacAlgorithm,
        SecretKey otherSecret,
        byte[] seed,
        boolean extendedMasterSecret) {
      String id = identity.getPublicInfoAsString();
      FleetKeys keys = ring.keys();
      String psk = keys.psks().get(id);
      if (psk != null) {
        SecretKey secret =
            SecretUtil.create(keys.credential(id).pskBytes(), PskSecretResult.ALGORITHM_PSK);
        return new PskSecretResult(connection, identity, secret, psk);
      }
      if (keys.knows(id)) {
        rosterWarnings.warnAbout(id, "refused a revoked terminal", "");
      } else {
        warnings.warnAbout(id, "refused an identity that has no key", "");
      }
      return new PskSecretResult(connection, identity, null);
    }

    @Override
    public boolean hasEcdhePskSupported() {
      return false;
    }

    @Override
    public @Nullable PskPublicInformation getIdentity(InetSocketAddress peer, ServerNames host) {
      return null; // Only a client has one.
    }

    @Override
    public void setResultHandler(HandshakeResultHandler handler) {
      // Every answer is given at once.
    }
  }
}
