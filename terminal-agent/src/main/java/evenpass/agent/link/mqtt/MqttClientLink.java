package evenpass.agent.link.mqtt;

import evenpass.agent.link.ControllerLink;
import evenpass.common.broker.BrokerAccess;
import evenpass.common.broker.NoDelaySocketFactory;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketOverhead;
import evenpass.common.net.RoundTrip;
import evenpass.common.net.Topics;
import evenpass.common.net.Urls;
import evenpass.common.time.Daemons;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes statuses and subscribes to grants and replies.
 *
 * <p>Sessions are clean and messages go at most once, because a grant that had to wait is
 * worthless. It reconnects when a status is due, so a fleet's retries are as spread out as its
 * statuses. No call waits, so none can deadlock in one of Paho's callbacks.
 */
public final class MqttClientLink implements ControllerLink {
  private static final Logger LOG = LoggerFactory.getLogger(MqttClientLink.class);

  /** The time for the subscription, and for a broker that a whole fleet reaches at once. */
  private static final int EXTRA_TIMEOUT_MS = 6000;

  private static final int MIN_KEEP_ALIVE_S = 5;

  /**
   * A sleeper notices a dead connection by itself, and is never silent for this long while awake.
   */
  private static final int SLEEPER_KEEP_ALIVE_MS = 4 * Sleep.BUSY_INTERVAL_MS;

  private enum ConnectionState {
    CONNECTING,
    UP,
    DISCONNECTING,
    DOWN
  }

  private final URI broker;
  private final String clientId = Topics.newClientId();
  private final Topics topics;
  private final String terminal;
  private final NoDelaySocketFactory socketSource;
  private final int timeoutMs;
  private final WarningLog warnings;
  private final @Nullable Credential credential;

  private @Nullable Listener listener;
  private @Nullable Connection connection;

  /**
   * Makes a link, which uses TLS and logs in if there is a credential.
   *
   * @param tcp makes the TCP sockets, which are not connected yet
   */
  public MqttClientLink(
      URI broker,
      String beam,
      String terminal,
      @Nullable Credential credential,
      Supplier<Socket> tcp) {
    this.broker = broker;
    this.terminal = terminal;
    this.credential = credential;
    topics = new Topics(beam);
    socketSource = BrokerAccess.sockets(broker, credential, tcp);
    timeoutMs = BrokerAccess.connectTimeoutMs(broker) + EXTRA_TIMEOUT_MS;
    warnings = new WarningLog(text -> LOG.warn("{}: {}", terminal, text));
  }

  @Override
  public synchronized void open(Listener listener) {
    this.listener = listener;
  }

  @Override
  public synchronized void send(byte[] status) {
    if (connection != null && !connection.isDown()) {
      connection.send(status);
    } else if (listener != null) {
      try {
        connection = new Connection(listener);
        connection.open(connectOptions(decode(status)));
      } catch (MqttException e) {
        warnings.warn("can't make a client for the broker", e);
      }
    }
  }

  @Override
  public synchronized void pause() {
    if (connection != null) {
      connection.beginClose();
    }
  }

  @Override
  public PacketOverhead overhead() {
    PacketOverhead plain = PacketOverhead.mqtt(topics, terminal);
    PacketOverhead framed = Urls.isWebSocket(broker) ? plain.overWebSocket() : plain;
    return Urls.isSecure(broker) ? framed.overTls() : framed;
  }

  @Override
  public int connectMs() {
    return BrokerAccess.connectTimeoutMs(broker) + RoundTrip.LONGEST_MS;
  }

  @Override
  public synchronized void close() {
    listener = null;
    if (connection != null) {
      connection.close();
    }
  }

  @Override
  public String toString() {
    return broker.toString();
  }

  private MqttConnectOptions connectOptions(ExtendedStatus status) {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(keepAliveS(status));
    options.setWill(topics.terminal(terminal), goodbye(status.status()), 0, false);
    if (credential != null) {
      options.setUserName(credential.account());
      options.setPassword(credential.password().toCharArray());
    }
    return options;
  }

  /**
   * Returns more than the gap between two replies, so that Paho pings only when replies stop. Paho
   * checks only once in this time, so it takes two to three times as long to notice a dead
   * connection.
   */
  private static int keepAliveS(ExtendedStatus status) {
    int leastMs = status.sleep() == Sleep.NEVER ? 0 : SLEEPER_KEEP_ALIVE_MS;
    int intervalMs = Math.max(status.status().intervalMs(), leastMs);
    return Math.max(MIN_KEEP_ALIVE_S, (intervalMs + RoundTrip.LONGEST_MS + 999) / 1000);
  }

  /** The broker publishes this for an agent that dies, so that no slots are wasted on it. */
  private static byte[] goodbye(TerminalStatus own) {
    return Codec.encode(
        new TerminalStatus(
            own.session(), 0, own.intervalMs(), TerminalStatus.State.LEAVING, null, null, 0, 0, 0),
        Encoding.CBOR);
  }

  private static ExtendedStatus decode(byte[] status) {
    try {
      return WireCodec.decodeTerminalStatus(status);
    } catch (MalformedMessageException e) {
      throw new IllegalArgumentException("not a status", e);
    }
  }

  /**
   * One connection to the broker, which is never opened again once it is down.
   *
   * <p>Each has a Paho client of its own. A client that is used again hangs if a thread of its last
   * connection has not ended yet.
   */
  private final class Connection implements MqttCallback {
    private final Listener listener;
    private final String grantTopic = topics.grants(terminal);
    private final NoDelaySocketFactory sockets = socketSource.separate();
    private final MqttAsyncClient client;
    private final long startNanos = System.nanoTime();
    private final AtomicReference<ConnectionState> state =
        new AtomicReference<>(ConnectionState.CONNECTING);
    private @Nullable IMqttDeliveryToken sending;

    Connection(Listener listener) throws MqttException {
      this.listener = listener;
      client = new FastConnectingClient(BrokerAccess.CLIENT_URL, clientId);
    }

    /** Begins to connect and subscribe. */
    void open(MqttConnectOptions options) {
      options.setSocketFactory(sockets);
      options.setConnectionTimeout(timeoutMs / 1000);
      client.setCallback(this);
      try {
        client.connect(options, null, then(connected -> subscribe()));
      } catch (MqttException e) {
        fail(e);
      }
    }

    boolean isDown() {
      return state.get() == ConnectionState.DOWN;
    }

    /** Publishes a status if the connection is up, and gives up on one that takes too long. */
    void send(byte[] status) {
      ConnectionState current = state.get();
      if (current == ConnectionState.CONNECTING && isOverdue()) {
        fail(new IOException("it doesn't answer"));
      } else if (current == ConnectionState.UP && (sending == null || sending.isComplete())) {
        // Only one status is under way, so that they don't pile up in front of a stalled broker.
        try {
          sending = client.publish(topics.terminal(terminal), status, 0, false);
        } catch (MqttException e) {
          fail(e);
        }
      }
    }

    /** Paho takes a while to end its threads, so that is left to a thread of ours. */
    void beginClose() {
      if (state.compareAndSet(ConnectionState.CONNECTING, ConnectionState.DISCONNECTING)
          || state.compareAndSet(ConnectionState.UP, ConnectionState.DISCONNECTING)) {
        Daemons.start("evenpass-mqtt-pause", this::close);
      }
    }

    void close() {
      sockets.abortAfter(
          () -> {
            // Paho strands the thread that is connecting if it is told to disconnect meanwhile.
            if (client.isConnected()) {
              client.disconnect(200).waitForCompletion(1000);
            }
          });
      state.set(ConnectionState.DOWN);
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      if (message.isRetained()) {
        warnings.warn("ignored a retained message", topic);
      } else if (topic.equals(grantTopic)) {
        listener.onGrants().accept(message.getPayload());
      } else {
        listener.onReply().accept(message.getPayload());
      }
    }

    @Override
    public void connectionLost(Throwable cause) {
      state.set(ConnectionState.DOWN);
      warnings.warn("lost the broker", broker + ": " + Text.reason(cause));
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}

    /** Paho waits for ever for a broker that accepts the socket and then says nothing. */
    private boolean isOverdue() {
      return System.nanoTime() - startNanos > TimeUnit.MILLISECONDS.toNanos(timeoutMs);
    }

    private void subscribe() {
      String[] filters = {grantTopic, topics.replies(terminal)};
      try {
        client.subscribe(filters, new int[] {0, 0}, null, then(this::onSubscribed));
      } catch (MqttException e) {
        fail(e);
      }
    }

    private void onSubscribed(IMqttToken answer) {
      if (Arrays.stream(answer.getGrantedQos()).anyMatch(qos -> qos != 0)) {
        fail(new IOException("it refuses the subscription to " + grantTopic));
      } else if (state.compareAndSet(ConnectionState.CONNECTING, ConnectionState.UP)) {
        listener.onConnected().run();
      }
    }

    private IMqttActionListener then(Consumer<IMqttToken> next) {
      return new IMqttActionListener() {
        @Override
        public void onSuccess(IMqttToken token) {
          next.accept(token);
        }

        @Override
        public void onFailure(IMqttToken token, Throwable cause) {
          fail(cause);
        }
      };
    }

    private void fail(Throwable cause) {
      sockets.abortAfter(() -> {});
      state.set(ConnectionState.DOWN);
      int code = cause instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
      warnings.warn(
          BrokerAccess.refusal(code, cause).orElse("can't reach the broker, and will try again"),
          broker + ": " + Text.reason(cause));
    }
  }
}
