package evenpass.common.broker;

import evenpass.common.keys.Credential;
import evenpass.common.net.RoundTrip;
import evenpass.common.net.Urls;
import java.net.Socket;
import java.net.URI;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** What an MQTT client needs to reach a broker, with or without TLS, and to say why it can't. */
public final class BrokerAccess {
  /**
   * The URL to give Paho, whatever the broker's is. The sockets know the real one, and hold any TLS
   * and WebSocket. Paho can't parse a host name with an underscore on Java 17.
   */
  public static final String CLIENT_URL = "tcp://127.0.0.1";

  /** The return codes of MQTT's CONNACK for a bad password, and for a client it won't have. */
  private static final Set<Integer> LOGIN_REFUSED = Set.of(4, 5);

  private BrokerAccess() {}

  /**
   * Returns sockets that lead to the broker, and use TLS if there is a credential.
   *
   * @param tcp makes the TCP sockets below them, which are not connected yet
   */
  public static NoDelaySocketFactory sockets(
      URI broker, @Nullable Credential credential, Supplier<Socket> tcp) {
    TlsClient tls =
        credential == null ? null : new TlsClient(credential.authority(), Urls.host(broker));
    return new NoDelaySocketFactory(() -> new BrokerSocket(broker, tcp.get(), tls));
  }

  /** Returns how long the broker may take to accept a client on the slowest link. */
  public static int connectTimeoutMs(URI broker) {
    // TCP and MQTT take a round trip each, TLS 1.2 takes two, and a WebSocket one.
    int trips = 2 + (Urls.isSecure(broker) ? 2 : 0) + (Urls.isWebSocket(broker) ? 1 : 0);
    return trips * RoundTrip.LONGEST_MS;
  }

  /** Names a failure to connect, if it is one that waiting won't mend. */
  public static Optional<String> refusal(int returnCode, Throwable failure) {
    if (LOGIN_REFUSED.contains(returnCode)) {
      return Optional.of("the broker refuses the password, which is wrong, revoked or missing");
    }
    if (failure.getCause() instanceof SSLPeerUnverifiedException) {
      return Optional.of("the broker's certificate is refused");
    }
    return Optional.empty();
  }
}
