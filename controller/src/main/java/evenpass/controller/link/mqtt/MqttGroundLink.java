package evenpass.controller.link.mqtt;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Backoff;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.controller.ground.GroundLink;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The link to the ground over MQTT. A thread of its own connects, and waits for each loss. */
final class MqttGroundLink implements GroundLink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttGroundLink.class);

  /** A message that is too long costs two connections, so the first attempt comes soon. */
  private static final int RECONNECT_MS = 200;

  private final URI broker;
  private final @Nullable KeyRing ring;
  private final Loop loop;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Counts the lost connections. Only the loop changes it. */
  private final AtomicInteger losses = new AtomicInteger();

  private volatile @Nullable BrokerConnection connection;
  private volatile @Nullable Thread connector;

  MqttGroundLink(URI broker, @Nullable KeyRing ring, Loop loop) {
    this.broker = broker;
    this.ring = ring;
    this.loop = loop;
  }

  @Override
  public void open(List<String> topics, Listener listener) {
    BrokerConnection opened =
        new BrokerConnection(
            broker,
            () -> BrokerConnection.controllerCredential(ring),
            BrokerConnection.ClientSession.BULK,
            List.of(),
            topics,
            (topic, payload, isRetained) -> loop.execute(() -> listener.onMessage(topic, payload)));
    connection = opened;
    connector = Daemons.start("evenpass-ground-link", () -> keepConnected(opened, listener));
  }

  @Override
  public void publish(String topic, byte[] payload, Runnable onAcknowledged) {
    requireNonNull(connection).startPublish(topic, payload, 1, false, onLoop(onAcknowledged));
  }

  @Override
  public void subscribe(String topic, Runnable onAnswered) {
    requireNonNull(connection).startSubscribe(topic, onLoop(onAnswered));
  }

  @Override
  public void unsubscribe(String topic) {
    requireNonNull(connection).startUnsubscribe(topic);
  }

  @Override
  public void close() {
    Optional.ofNullable(connector).ifPresent(Thread::interrupt);
    Optional.ofNullable(connection).ifPresent(BrokerConnection::close);
  }

  /** Returns what runs a task on the loop, unless the present connection has been lost by then. */
  private Runnable onLoop(Runnable task) {
    int before = losses.get();
    return () ->
        loop.execute(
            () -> {
              if (losses.get() == before) {
                task.run();
              }
            });
  }

  private void keepConnected(BrokerConnection opened, Listener listener) {
    Backoff backoff = new Backoff();
    try {
      while (!opened.isClosed()) {
        try {
          opened.connect();
          loop.execute(listener::onConnected);
          opened.awaitLoss();
          tellOfLoss(listener);
          Thread.sleep(RECONNECT_MS);
        } catch (IOException e) {
          if (!opened.isClosed()) {
            warnings.warn(
                "messages wait in the inbox for the ground", String.valueOf(e.getMessage()));
          }
          loop.execute(listener::onUnreachable);
          Thread.sleep(backoff.afterFault(loop.steadyMs()));
        }
      }
    } catch (InterruptedException e) {
      // Only closing interrupts this thread.
    }
  }

  /** It waits until the loop knows, so that nothing meant for the old connection uses the new. */
  private void tellOfLoss(Listener listener) throws InterruptedException {
    CountDownLatch told = new CountDownLatch(1);
    loop.execute(
        () -> {
          told.countDown();
          losses.incrementAndGet();
          listener.onDisconnected();
        });
    told.await();
  }
}
