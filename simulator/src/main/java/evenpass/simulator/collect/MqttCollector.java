package evenpass.simulator.collect;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.common.net.Topics;
import evenpass.controller.link.mqtt.BrokerConnection;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link Collector} over MQTT. It has a lasting session, and acknowledges a message to the
 * broker only once that is on the disk, since a controller of an earlier release keeps no copy.
 */
public final class MqttCollector implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttCollector.class);

  private static final int RETRY_MS = 1000;

  private final CollectorFolder inbox;
  private final Collector collector;
  private final BrokerConnection connection;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private volatile boolean isWaitingForDisk;

  /** Takes the folder. With a credential it uses TLS, and logs in. */
  public MqttCollector(URI broker, String beam, @Nullable Credential credential, Path folder)
      throws IOException {
    Topics topics = new Topics(beam);
    List<String> filters = Collector.filters(topics);
    inbox = new CollectorFolder(folder);
    collector = new Collector(topics, inbox.inbox(), inbox::setAside, this::publish);
    connection =
        new BrokerConnection(
            broker,
            () -> credential,
            BrokerConnection.ClientSession.lasting(inbox.clientId()),
            filters.subList(0, 1),
            filters.subList(1, filters.size()),
            (topic, payload, isRetained) -> take(topic, payload));
  }

  /** Collects until it is closed. It throws only if its start fails. */
  public void run() throws IOException, InterruptedException {
    try {
      connection.connectAtStart();
    } catch (IOException e) {
      // The broker's answers wait behind a message that waits for the disk.
      if (!isWaitingForDisk) {
        throw e;
      }
    }
    inbox.start();
    collector.announce();
    LOG.info("collecting from {}", connection);
    for (int quietMs = RETRY_MS; !closed.await(RETRY_MS, MILLISECONDS); quietMs += RETRY_MS) {
      if (!isWaitingForDisk
          && (quietMs >= Collector.ANNOUNCE_PERIOD_MS || !connection.isConnected())) {
        connectAndAnnounce();
        quietMs = 0;
      }
    }
  }

  @Override
  public void close() {
    closed.countDown();
    connection.close();
    try {
      inbox.close();
    } catch (IOException e) {
      LOG.warn("the inbox didn't close: {}", Text.reason(e));
    }
  }

  private void connectAndAnnounce() {
    try {
      connection.connect();
      collector.announce();
    } catch (IOException e) {
      warnings.warn("can't collect, and will try again", e);
    }
  }

  private void publish(String topic, byte[] payload, boolean retained) {
    connection.startPublish(topic, payload, 0, retained, () -> {});
  }

  /** It waits for a disk that is full, so the broker holds this message and the rest meanwhile. */
  private void take(String topic, byte[] payload) throws IOException, InterruptedException {
    while (true) {
      try {
        collector.take(topic, payload);
        isWaitingForDisk = false;
        return;
      } catch (IOException e) {
        isWaitingForDisk = true;
        if (closed.await(RETRY_MS, MILLISECONDS)) {
          throw e;
        }
        warnings.warn("messages wait at the broker, since they can't be stored", e);
      }
    }
  }
}
