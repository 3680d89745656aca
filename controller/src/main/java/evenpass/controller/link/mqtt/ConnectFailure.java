package evenpass.controller.link.mqtt;

import evenpass.common.broker.BrokerAccess;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.Optional;
import java.util.Set;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Why a client could not connect to its broker and subscribe. */
final class ConnectFailure extends IOException {
  private static final long serialVersionUID = 1;
  private static final int MAX_ATTEMPTS = 6;
  private static final int PAUSE_MS = 200;

  /** Which of these Paho gives depends on how far it is with closing its own end. */
  private static final Set<Short> CLOSED_BY_BROKER =
      Set.of(
          MqttException.REASON_CODE_CONNECTION_LOST,
          MqttException.REASON_CODE_CLIENT_DISCONNECTING,
          MqttException.REASON_CODE_CLIENT_NOT_CONNECTED);

  private final boolean isClosedByBroker;

  private ConnectFailure(String problem, MqttException cause, boolean isClosedByBroker) {
    super(problem + ": " + Text.reason(cause), cause);
    this.isClosedByBroker = isClosedByBroker;
  }

  static ConnectFailure of(URI broker, MqttException cause) {
    Optional<String> refusal = BrokerAccess.refusal(cause.getReasonCode(), cause);
    if (refusal.isPresent()) {
      return new ConnectFailure(broker + ": " + refusal.get(), cause, false);
    }
    boolean isClosed = CLOSED_BY_BROKER.contains((short) cause.getReasonCode());
    String problem = isClosed ? " closes the connection" : " is unreachable";
    return new ConnectFailure("the broker at " + broker + problem, cause, isClosed);
  }

  /** Names the cause of a failure, if it is one that waiting won't mend. */
  static Optional<String> refusal(IOException failure) {
    return failure.getCause() instanceof MqttException cause
        ? BrokerAccess.refusal(cause.getReasonCode(), cause)
        : Optional.empty();
  }

  /**
   * Makes a program's first connection, whose failure ends the program. It tries a few times if the
   * broker closes the connection, since a working broker may do that. Moquette accepts a client
   * just before it notes that, and on a busy machine drops one that subscribes in between.
   */
  static void retryIfClosed(BrokerConnection connection) throws IOException {
    for (int attempts = 1; ; attempts++) {
      try {
        connection.connect();
        return;
      } catch (ConnectFailure e) {
        if (!e.isClosedByBroker || attempts == MAX_ATTEMPTS) {
          throw e;
        }
      }
      try {
        Thread.sleep(PAUSE_MS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while connecting to the broker");
      }
    }
  }
}
