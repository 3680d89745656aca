package evenpass.agent.link.mqtt;

import evenpass.agent.link.ControllerLink;
import evenpass.common.broker.BrokerAccess;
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
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import java.net.Socket;
import java.net.URI;
import java.util.function.Supplier;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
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

  private final MqttConnection.Settings settings;
  private final @Nullable Credential credential;

  private @Nullable Listener listener;
  private @Nullable MqttConnection connection;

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
    this.credential = credential;
    settings =
        new MqttConnection.Settings(
            broker,
            Topics.newClientId(),
            new Topics(beam),
            terminal,
            BrokerAccess.sockets(broker, credential, tcp),
            BrokerAccess.connectTimeoutMs(broker) + EXTRA_TIMEOUT_MS,
            new WarningLog(text -> LOG.warn("{}: {}", terminal, text)));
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
        connection = new MqttConnection(settings, listener);
        connection.open(connectOptions(decode(status)));
      } catch (MqttException e) {
        settings.warnings().warn("can't make a client for the broker", e);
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
    PacketOverhead plain = PacketOverhead.mqtt(settings.topics(), settings.terminal());
    PacketOverhead framed = Urls.isWebSocket(settings.broker()) ? plain.overWebSocket() : plain;
    return Urls.isSecure(settings.broker()) ? framed.overTls() : framed;
  }

  @Override
  public int connectMs() {
    return BrokerAccess.connectTimeoutMs(settings.broker()) + RoundTrip.LONGEST_MS;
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
    return settings.broker().toString();
  }

  private MqttConnectOptions connectOptions(ExtendedStatus status) {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(keepAliveS(status));
    options.setWill(
        settings.topics().terminal(settings.terminal()), goodbye(status.status()), 0, false);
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
}
