package evenpass.controller.link.mqtt;

import evenpass.common.broker.BrokerAccess;
import evenpass.common.broker.NoDelaySocketFactory;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.common.net.Topics;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;

/**
 * A connection to an MQTT broker, and the controller's only use of Paho. One thread, which may
 * wait, connects it and connects it again after a loss. Any thread may close it, or call a method
 * whose name begins with {@code start}.
 */
public final class BrokerConnection implements AutoCloseable {
  /**
   * How the connection is known to the broker, and how long it waits.
   *
   * @param clientId null for a new one on each connection
   * @param isLasting whether the broker holds messages between connections, which needs QoS 1
   * @param answerWaitMs the longest wait for a subscription or a publication
   */
  public record ClientSession(
      @Nullable String clientId, boolean isLasting, int keepAliveS, int answerWaitMs) {
    /**
     * For long messages on a slow link. A ping waits behind the longest message, which takes 30 s
     * at 24 kbit/s. The keep-alive ends a dead connection, so an answer may take minutes: giving up
     * on a live connection would repeat the message.
     */
    static final ClientSession BULK = new ClientSession(null, false, 30, 300_000);

    /** Returns one like {@link #BULK}, for which the broker holds messages under this id. */
    public static ClientSession lasting(String clientId) {
      return new ClientSession(clientId, true, BULK.keepAliveS, BULK.answerWaitMs);
    }
  }

  /** Is called on Paho's thread. */
  public interface Listener {
    /** The message is acknowledged once this returns, and the connection ends if it throws. */
    void onMessage(String topic, byte[] payload, boolean isRetained) throws Exception;

    default void onLost(Throwable cause) {}
  }

  /** A message that has been handed to Paho. */
  interface Delivery {
    /** Returns once the message is written to the socket. */
    void await() throws IOException;
  }

  private static final int MAX_ATTEMPTS_AT_START = 6;
  private static final int RETRY_AT_START_MS = 200;

  /** Which of these Paho gives depends on how far it is with closing its own end. */
  private static final Set<Short> CLOSED_BY_BROKER =
      Set.of(
          MqttException.REASON_CODE_CONNECTION_LOST,
          MqttException.REASON_CODE_CLIENT_DISCONNECTING,
          MqttException.REASON_CODE_CLIENT_NOT_CONNECTED);

  private final URI broker;
  private final Supplier<@Nullable Credential> credential;
  private final ClientSession session;
  private final List<String> requiredFilters;
  private final List<String> optionalFilters;
  private final Listener listener;
  private final NoDelaySocketFactory sockets;

  private volatile @Nullable MqttAsyncClient client;
  private volatile CountDownLatch lost = new CountDownLatch(0);
  private volatile boolean isClosed;

  /**
   * Makes one that is not connected yet.
   *
   * @param credential gives null for plain traffic. It is asked at each attempt, since a key may be
   *     reissued.
   * @param requiredFilters the attempt fails if the broker refuses one of these
   */
  public BrokerConnection(
      URI broker,
      Supplier<@Nullable Credential> credential,
      ClientSession session,
      List<String> requiredFilters,
      List<String> optionalFilters,
      Listener listener) {
    this.broker = broker;
    this.credential = credential;
    this.session = session;
    this.requiredFilters = requiredFilters;
    this.optionalFilters = optionalFilters;
    this.listener = listener;
    sockets = BrokerAccess.sockets(broker, credential.get(), Socket::new);
  }

  /** Returns the controller's present credential, or null if there are no keys. */
  static @Nullable Credential controllerCredential(@Nullable KeyRing ring) {
    return ring == null ? null : ring.keys().credential(Credential.CONTROLLER);
  }

  public boolean isConnected() {
    MqttAsyncClient current = client;
    return current != null && current.isConnected();
  }

  boolean isClosed() {
    return isClosed;
  }

  /**
   * Makes a program's first connection, whose failure ends the program. It tries a few times if the
   * broker closes the connection, since a working broker may do that. Moquette accepts a client
   * just before it notes that, and on a busy machine drops one that subscribes in between.
   */
  public void connectAtStart() throws IOException {
    for (int attempts = 1; ; attempts++) {
      try {
        connect();
        return;
      } catch (IOException e) {
        if (!isClosedByBroker(e.getCause()) || attempts == MAX_ATTEMPTS_AT_START) {
          throw e;
        }
      }
      try {
        Thread.sleep(RETRY_AT_START_MS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while connecting to the broker");
      }
    }
  }

  /**
   * Connects and subscribes, unless it is connected. The optional filters go one by one, so what is
   * retained for one has arrived when the next is granted.
   */
  public void connect() throws IOException {
    if (isConnected()) {
      return;
    }
    disconnect();
    try {
      // Each attempt has a new client. One that is used again can hang for good, if a thread of its
      // last connection has not ended yet.
      String id = Objects.requireNonNullElseGet(session.clientId(), Topics::newClientId);
      MqttAsyncClient next =
          new MqttAsyncClient(BrokerAccess.CLIENT_URL, id, new MemoryPersistence());
      client = next;
      lost = new CountDownLatch(1);
      // The callback is set first, since a lasting session delivers before it subscribes again.
      next.setCallback(new Callback(listener, lost));
      next.connect(options()).waitForCompletion(BrokerAccess.connectTimeoutMs(broker));
      if (!requiredFilters.isEmpty() && !subscribe(next, requiredFilters)) {
        disconnect();
        throw new IOException(
            broker + " doesn't let this account read " + String.join(" and ", requiredFilters));
      }
      for (String filter : optionalFilters) {
        subscribe(next, List.of(filter));
      }
    } catch (MqttException e) {
      disconnect();
      throw notConnected(e);
    }
    if (isClosed) {
      disconnect();
    }
  }

  /** Publishes with QoS 0. */
  Delivery publish(String topic, byte[] payload, boolean retained) throws IOException {
    MqttAsyncClient current = client;
    if (current == null) {
      throw new IOException("the connection to " + broker + " is closed");
    }
    int bytes = payload.length;
    try {
      IMqttToken token = current.publish(topic, payload, 0, retained);
      return () -> {
        try {
          token.waitForCompletion(session.answerWaitMs());
        } catch (MqttException e) {
          throw notTaken(bytes, e);
        }
      };
    } catch (MqttException e) {
      throw notTaken(bytes, e);
    }
  }

  /** Calls back once the message is written, or with QoS 1 once the broker has acknowledged it. */
  public void startPublish(
      String topic, byte[] payload, int qos, boolean retained, Runnable onDone) {
    start(current -> current.publish(topic, payload, qos, retained, null, new Completion(onDone)));
  }

  /** Subscribes with QoS 0, and calls back when the broker has answered. */
  void startSubscribe(String filter, Runnable onAnswered) {
    start(current -> current.subscribe(filter, 0, null, new Completion(onAnswered)));
  }

  void startUnsubscribe(String filter) {
    start(current -> current.unsubscribe(filter));
  }

  /** Returns once the connection has ended. */
  void awaitLoss() throws InterruptedException {
    while (isConnected() && !lost.await(1, TimeUnit.SECONDS)) {
      // Paho doesn't report every way in which a connection can end.
    }
  }

  /** Ends the connection at once, with no goodbye that a stalled broker could hold up. */
  void abort() {
    sockets.abort();
  }

  void disconnect() {
    MqttAsyncClient old = client;
    client = null;
    if (old != null) {
      try (old) {
        // Paho strands the thread that is connecting if it is told to disconnect meanwhile.
        if (old.isConnected()) {
          old.disconnect(0).waitForCompletion(1000);
        }
      } catch (MqttException e) {
        // Closing its socket ends it too.
      }
      abort();
    }
  }

  @Override
  public void close() {
    isClosed = true;
    sockets.abortAfter(this::disconnect);
  }

  @Override
  public String toString() {
    return broker.toString();
  }

  private MqttConnectOptions options() {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setSocketFactory(sockets);
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(session.keepAliveS());
    options.setCleanSession(!session.isLasting());
    // Paho counts even a message of QoS 0 as in flight, until its callback thread has seen it go.
    options.setMaxInflight(0xffff);
    Credential login = credential.get();
    if (login != null) {
      options.setUserName(login.account());
      options.setPassword(login.password().toCharArray());
    }
    return options;
  }

  /** Returns whether the broker has granted all the filters. */
  private boolean subscribe(MqttAsyncClient current, List<String> filters) throws MqttException {
    int[] qos = new int[filters.size()];
    Arrays.fill(qos, session.isLasting() ? 1 : 0);
    IMqttToken answer = current.subscribe(filters.toArray(String[]::new), qos);
    answer.waitForCompletion(session.answerWaitMs());
    return Arrays.equals(answer.getGrantedQos(), qos);
  }

  /** Names the cause of a failure, if it is one that waiting won't mend. */
  static Optional<String> refusal(@Nullable Throwable cause) {
    return cause instanceof MqttException mqtt
        ? BrokerAccess.refusal(mqtt.getReasonCode(), mqtt)
        : Optional.empty();
  }

  private static boolean isClosedByBroker(@Nullable Throwable cause) {
    return cause instanceof MqttException mqtt
        && refusal(mqtt).isEmpty()
        && CLOSED_BY_BROKER.contains((short) mqtt.getReasonCode());
  }

  private IOException notConnected(MqttException cause) {
    String fault = isClosedByBroker(cause) ? " closes the connection" : " is unreachable";
    String problem =
        refusal(cause).map(why -> broker + ": " + why).orElse("the broker at " + broker + fault);
    return new IOException(problem + ": " + Text.reason(cause), cause);
  }

  private IOException notTaken(int bytes, MqttException cause) {
    return new IOException(
        "%s didn't take one of %s bytes; if that goes on, raise its max_packet_size: %s"
            .formatted(broker, bytes, Text.reason(cause)),
        cause);
  }

  /** A request that can't be made ends the connection, so that nobody waits for it in vain. */
  private void start(Request request) {
    MqttAsyncClient current = client;
    try {
      if (current != null && current.isConnected()) {
        request.makeOn(current);
      }
    } catch (MqttException e) {
      abort();
    }
  }

  private interface Request {
    void makeOn(MqttAsyncClient client) throws MqttException;
  }

  private record Completion(Runnable onDone) implements IMqttActionListener {
    @Override
    public void onSuccess(IMqttToken token) {
      onDone.run();
    }

    @Override
    public void onFailure(IMqttToken token, Throwable cause) {
      // The connection has ended, and the callback is told of that.
    }
  }

  private record Callback(Listener listener, CountDownLatch lost) implements MqttCallback {
    @Override
    public void messageArrived(String topic, MqttMessage message) throws Exception {
      listener.onMessage(topic, message.getPayload(), message.isRetained());
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}

    @Override
    public void connectionLost(Throwable cause) {
      lost.countDown();
      listener.onLost(cause);
    }
  }
}
