package evenpass.agent.link.mqtt;

import evenpass.agent.link.ControllerLink;
import evenpass.common.broker.BrokerAccess;
import evenpass.common.broker.NoDelaySocketFactory;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.common.time.Daemons;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/**
 * One connection of an agent to its broker, which is never opened again once it is down.
 *
 * <p>Each has a Paho client of its own. A client that is used again hangs if a thread of its last
 * connection has not ended yet.
 */
final class MqttConnection implements MqttCallback {
  /** What all the connections of one agent have in common. */
  record Settings(
      URI broker,
      String clientId,
      Topics topics,
      String terminal,
      NoDelaySocketFactory sockets,
      int timeoutMs,
      WarningLog warnings) {}

  private enum State {
    CONNECTING,
    UP,
    DISCONNECTING,
    DOWN
  }

  private final Settings settings;
  private final ControllerLink.Listener listener;
  private final String grantTopic;
  private final NoDelaySocketFactory sockets;
  private final MqttAsyncClient client;
  private final long startNanos = System.nanoTime();
  private final AtomicReference<State> state = new AtomicReference<>(State.CONNECTING);
  private @Nullable IMqttDeliveryToken sending;

  MqttConnection(Settings settings, ControllerLink.Listener listener) throws MqttException {
    this.settings = settings;
    this.listener = listener;
    grantTopic = settings.topics().grants(settings.terminal());
    sockets = settings.sockets().separate();
    client = new FastConnectingClient(BrokerAccess.CLIENT_URL, settings.clientId());
  }

  /** Begins to connect and subscribe. */
  void open(MqttConnectOptions options) {
    options.setSocketFactory(sockets);
    options.setConnectionTimeout(settings.timeoutMs() / 1000);
    client.setCallback(this);
    try {
      client.connect(options, null, then(connected -> subscribe()));
    } catch (MqttException e) {
      fail(e);
    }
  }

  boolean isDown() {
    return state.get() == State.DOWN;
  }

  /** Publishes a status if the connection is up, and gives up on one that takes too long. */
  void send(byte[] status) {
    State current = state.get();
    if (current == State.CONNECTING && isOverdue()) {
      fail(new IOException("it doesn't answer"));
    } else if (current == State.UP && (sending == null || sending.isComplete())) {
      // Only one status is under way, so that they don't pile up in front of a stalled broker.
      try {
        sending = client.publish(settings.topics().terminal(settings.terminal()), status, 0, false);
      } catch (MqttException e) {
        fail(e);
      }
    }
  }

  /** Paho takes a while to end its threads, so that is left to a thread of ours. */
  void beginClose() {
    if (state.compareAndSet(State.CONNECTING, State.DISCONNECTING)
        || state.compareAndSet(State.UP, State.DISCONNECTING)) {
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
    state.set(State.DOWN);
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    if (message.isRetained()) {
      settings.warnings().warn("ignored a retained message", topic);
    } else if (topic.equals(grantTopic)) {
      listener.onGrants().accept(message.getPayload());
    } else {
      listener.onReply().accept(message.getPayload());
    }
  }

  @Override
  public void connectionLost(Throwable cause) {
    state.set(State.DOWN);
    settings.warnings().warn("lost the broker", settings.broker() + ": " + Text.reason(cause));
  }

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {}

  /** Paho waits for ever for a broker that accepts the socket and then says nothing. */
  private boolean isOverdue() {
    return System.nanoTime() - startNanos > TimeUnit.MILLISECONDS.toNanos(settings.timeoutMs());
  }

  private void subscribe() {
    String[] filters = {grantTopic, settings.topics().replies(settings.terminal())};
    try {
      client.subscribe(filters, new int[] {0, 0}, null, then(this::onSubscribed));
    } catch (MqttException e) {
      fail(e);
    }
  }

  private void onSubscribed(IMqttToken answer) {
    if (Arrays.stream(answer.getGrantedQos()).anyMatch(qos -> qos != 0)) {
      fail(new IOException("it refuses the subscription to " + grantTopic));
    } else if (state.compareAndSet(State.CONNECTING, State.UP)) {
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
    state.set(State.DOWN);
    int code = cause instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
    settings
        .warnings()
        .warn(
            BrokerAccess.refusal(code, cause).orElse("can't reach the broker, and will try again"),
            settings.broker() + ": " + Text.reason(cause));
  }
}
