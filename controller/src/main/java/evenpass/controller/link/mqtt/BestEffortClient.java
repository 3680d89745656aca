package evenpass.controller.link.mqtt;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.GrantMessage;
import evenpass.common.time.Daemons;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A queue in front of a {@link BrokerConnection}, for messages that are worthless when they are
 * late. Each goes at most once, and none is retained.
 *
 * <p>Its own thread connects and publishes. The queue is bounded and drops its oldest, so a stalled
 * broker costs grants but neither memory nor the slot thread's time. Paho reads only ten messages
 * ahead of the subscriber, so a flood waits at the broker.
 */
public final class BestEffortClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BestEffortClient.class);
  private static final int KEEP_ALIVE_S = 5;
  private static final int ANSWER_WAIT_MS = 4000;
  private static final int MAX_QUEUED = 50_000;
  private static final int MAX_UNSENT = 128;
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(GrantMessage.HORIZON_MS);

  /** Takes what arrives, on a thread of the client. */
  public interface Subscriber {
    /** Is called before anything is published on a new connection. */
    default void onSubscribed() {}

    void onMessage(String topic, byte[] payload);
  }

  private final BrokerConnection connection;
  private final ExecutorService sender = Daemons.worker("evenpass-mqtt", MAX_QUEUED);
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private volatile Subscriber subscriber = (topic, payload) -> {};

  // Only the sender uses these.
  private final Queue<BrokerConnection.Delivery> unsent = new ArrayDeque<>();
  private long attemptNanos;

  public BestEffortClient(URI broker, String clientId, @Nullable KeyRing ring, String... filters) {
    connection =
        new BrokerConnection(
            broker,
            () -> BrokerConnection.controllerCredential(ring),
            new BrokerConnection.ClientSession(
                clientId, /* isLasting= */ false, KEEP_ALIVE_S, ANSWER_WAIT_MS),
            List.of(filters),
            List.of(),
            new BrokerConnection.Listener() {
              @Override
              public void onMessage(String topic, byte[] payload, boolean isRetained) {
                // What is retained may be from a sender that is long gone.
                if (!isRetained) {
                  subscriber.onMessage(topic, payload);
                }
              }

              @Override
              public void onLost(Throwable cause) {
                warnings.warn("lost the broker", broker + ": " + Text.reason(cause));
              }
            });
  }

  public void open(Subscriber subscriber) throws IOException {
    this.subscriber = subscriber;
    connection.connectAtStart();
    subscriber.onSubscribed();
  }

  /**
   * Queues a message. When its turn comes the client reconnects if need be, and then sends it if
   * that is still allowed.
   */
  public void sendIf(BooleanSupplier allowed, String topic, byte[] payload) {
    long queuedNanos = System.nanoTime();
    sender.execute(
        () -> {
          try {
            reconnectIfDue();
            boolean isFresh = System.nanoTime() - queuedNanos < MAX_AGE_NANOS;
            if (connection.isConnected() && isFresh && allowed.getAsBoolean()) {
              unsent.add(connection.publish(topic, payload, /* retained= */ false));
              if (unsent.size() > MAX_UNSENT) {
                unsent.remove().await();
              }
            }
          } catch (IOException e) {
            connection.abort();
            if (!sender.isShutdown()) {
              warnings.warn(
                  BrokerConnection.refusal(e.getCause())
                      .orElse("can't reach the broker, and will try again"),
                  connection + ": " + Text.reason(e));
            }
          }
        });
  }

  @Override
  public void close() {
    sender.shutdownNow();
    connection.close();
  }

  @Override
  public String toString() {
    return connection.toString();
  }

  private void reconnectIfDue() throws IOException {
    if (!connection.isConnected() && System.nanoTime() - attemptNanos > RETRY_NANOS) {
      unsent.clear();
      try {
        connection.connect();
      } finally {
        attemptNanos = System.nanoTime();
      }
      subscriber.onSubscribed();
      LOG.info("connected to {} again", connection);
    }
  }
}
