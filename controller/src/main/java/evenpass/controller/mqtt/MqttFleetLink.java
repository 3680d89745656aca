package evenpass.controller.mqtt;

import evenpass.common.address.PromptSockets;
import evenpass.common.address.Topics;
import evenpass.common.fault.Text;
import evenpass.common.fault.Throttle;
import evenpass.common.keys.BrokerAccess;
import evenpass.common.keys.Credential;
import evenpass.common.message.Codec;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.time.Daemons;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.keys.KeyRing;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes through a broker, at most once and never retained.
 *
 * <p>One thread of its own does all that can wait: it connects, and hands Paho one message at a
 * time. In front of it is a bounded queue that drops its oldest, so a stalled broker costs grants
 * but neither memory nor the slot thread's time.
 */
public final class MqttFleetLink implements FleetLink {
  private static final Logger LOG = LoggerFactory.getLogger(MqttFleetLink.class);
  private static final int PATIENCE_MS = 4000;
  private static final int KEEP_ALIVE_S = 5;
  private static final int MAX_QUEUED = 50_000;
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long WORTHLESS_NANOS =
      TimeUnit.MILLISECONDS.toNanos(GrantMessage.HORIZON_MS);

  private final URI broker;
  private final Topics topics;
  private final Encoding encoding;
  private final MqttAsyncClient client;
  private final PromptSockets sockets;
  private final @Nullable KeyRing ring;
  private final ExecutorService sender = Daemons.worker("evenpass-mqtt", MAX_QUEUED);
  private final Throttle warnings = new Throttle(LOG::warn);
  private long attemptNanos;

  /** Makes a link, which uses TLS and logs in if there are keys. */
  public MqttFleetLink(URI broker, String beam, Encoding encoding, @Nullable KeyRing ring)
      throws IOException {
    this.broker = broker;
    this.encoding = encoding;
    this.ring = ring;
    sockets = BrokerAccess.sockets(broker, credential());
    topics = new Topics(beam);
    try {
      client =
          new MqttAsyncClient(
              BrokerAccess.clientUrl(broker), Topics.newClientId(), new MemoryPersistence());
    } catch (MqttException e) {
      throw unreachable(e);
    }
  }

  @Override
  public void open(Desk desk) throws IOException {
    client.setCallback(
        new MqttCallback() {
          @Override
          public void messageArrived(String topic, MqttMessage message) {
            // A retained status may be from an agent that is long gone.
            if (!message.isRetained()) {
              Topics.idIn(topic).ifPresent(id -> takeStatus(desk, id, message.getPayload()));
            }
          }

          @Override
          public void deliveryComplete(IMqttDeliveryToken token) {}

          @Override
          public void connectionLost(Throwable cause) {
            warnings.warn("lost the broker", broker + ": " + Text.reason(cause));
          }
        });
    try {
      connect();
    } catch (MqttException e) {
      throw unreachable(e);
    }
  }

  @Override
  public void publish(GrantMessage message) {
    send(topics.grants(message.terminal()), Codec.encode(message, encoding));
  }

  @Override
  public void publish(ControllerStatus status) {
    send(topics.status(), Codec.encode(status, encoding));
  }

  @Override
  public void close() {
    sender.shutdownNow();
    sockets.abortAfter(
        () -> {
          try (client) {
            client.disconnect(0).waitForCompletion(1000);
          }
        });
  }

  @Override
  public String toString() {
    return broker.toString();
  }

  private void takeStatus(Desk desk, String terminal, byte[] bytes) {
    try {
      desk.take(terminal, Codec.decodeTerminalStatus(bytes))
          .ifPresent(reply -> send(topics.replies(terminal), Codec.encode(reply, encoding)));
    } catch (MalformedMessageException e) {
      warnings.warn("dropped a malformed status", Text.quote(terminal) + ": " + e.getMessage());
    }
  }

  private void send(String topic, byte[] payload) {
    long queuedNanos = System.nanoTime();
    sender.execute(
        () -> {
          try {
            if (!client.isConnected() && System.nanoTime() - attemptNanos > RETRY_NANOS) {
              connect();
              LOG.info("connected to {} again", broker);
            }
            if (client.isConnected() && System.nanoTime() - queuedNanos < WORTHLESS_NANOS) {
              client.publish(topic, payload, 0, false).waitForCompletion(PATIENCE_MS);
            }
          } catch (MqttException e) {
            sockets.abort();
            if (!sender.isShutdown()) {
              warnings.warn(
                  BrokerAccess.refusal(e.getReasonCode(), e)
                      .orElse("can't reach the broker, and will try again"),
                  broker + ": " + Text.reason(e));
            }
          }
        });
  }

  private void connect() throws MqttException {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setSocketFactory(sockets);
    options.setKeepAliveInterval(KEEP_ALIVE_S);
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    // Paho counts a message as in flight until its callback thread has seen it go.
    options.setMaxInflight(MAX_QUEUED);
    Credential credential = credential();
    if (credential != null) {
      options.setUserName(credential.account());
      options.setPassword(credential.password().toCharArray());
    }
    try {
      client.connect(options).waitForCompletion(PATIENCE_MS);
      var subscription = client.subscribe(topics.allTerminals(), 0);
      subscription.waitForCompletion(PATIENCE_MS);
      if (subscription.getGrantedQos()[0] != 0) {
        throw new MqttException(MqttException.REASON_CODE_SUBSCRIBE_FAILED);
      }
    } finally {
      attemptNanos = System.nanoTime();
    }
  }

  /** Looks it up each time, since it may have been reissued. */
  private @Nullable Credential credential() {
    return ring == null ? null : ring.keys().credential(Credential.CONTROLLER);
  }

  private IOException unreachable(MqttException cause) {
    String problem =
        BrokerAccess.refusal(cause.getReasonCode(), cause)
            .map(refusal -> broker + ": " + refusal)
            .orElse("the broker at " + broker + " is unreachable");
    return new IOException(problem + ": " + Text.reason(cause), cause);
  }
}
