package evenpass.controller.link.mqtt;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.keys.Credential;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.net.Topics;
import evenpass.common.net.Urls;
import evenpass.common.time.Daemons;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.merge.LedgerPage;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Exchanges the pages of the ledger as retained messages, so two satellites need never have a link
 * at the same time. It has a connection and a thread of its own, so that no page holds up a grant.
 *
 * <p>It reads its own satellite's pages too, and publishes each of which the broker lacks the
 * latest version. That mends a lost message, a broker that has lost its store, and what an earlier
 * run left unsent.
 */
public final class MqttLedgerLink implements LedgerLink {
  private static final Logger LOG = LoggerFactory.getLogger(MqttLedgerLink.class);

  /**
   * After this many calls of {@link #send} in which nothing at all arrived, an echo is given up.
   */
  private static final int ECHO_ROUNDS = 6;

  private final Topics topics;
  private final int satellite;
  private final LedgerPageSignature signature;
  private final LedgerPageIndex index;
  private final BrokerConnection connection;
  private final ExecutorService publisher = Daemons.worker("evenpass-ledger", 1);
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** The latest version of each page of this satellite, from whichever run. */
  private final Map<LedgerPage.Key, LedgerPage> own = new ConcurrentHashMap<>();

  /** The sequence numbers of those pages that the broker has, or is being sent. */
  private final Map<LedgerPage.Key, Long> atBroker = new ConcurrentHashMap<>();

  private final Map<LedgerPage.Key, LedgerPage> arrived = new ConcurrentHashMap<>();
  private final AtomicInteger roundsWithoutEcho = new AtomicInteger();

  /** When this satellite last served a terminal, which shows that its clock was right. */
  private volatile long servedMs;

  /**
   * It connects at the first {@link #send}. With keys it signs, and at a secure URL it also logs
   * in.
   */
  public MqttLedgerLink(
      URI broker, String beam, int satellite, List<Integer> constellation, @Nullable KeyRing ring) {
    this.satellite = satellite;
    topics = new Topics(beam);
    signature = new LedgerPageSignature(ring);
    index = new LedgerPageIndex(topics, satellite, constellation, signature);
    connection =
        new BrokerConnection(
            broker,
            () -> Urls.isSecure(broker) ? BrokerConnection.controllerCredential(ring) : null,
            BrokerConnection.ClientSession.BULK,
            List.of(topics.allLedgerPages()),
            List.of(topics.allLedgerIndexes()),
            (topic, payload, isRetained) -> take(topic, payload));
    if (ring != null) {
      ring.onWithdrawal(
          ids -> {
            if (ids.contains(Credential.CONTROLLER)) {
              atBroker.clear(); // The pages have to be signed anew.
            }
          });
    }
  }

  @Override
  public void send(List<LedgerPage> pages) {
    for (LedgerPage page : pages) {
      own.merge(page.key(), page, MqttLedgerLink::later);
      servedMs = page.counts().isEmpty() ? servedMs : page.writtenMs();
    }
    publisher.execute(this::updateBroker);
  }

  @Override
  public List<LedgerPage> receive(int most) {
    return arrived.keySet().stream().limit(most).toList().stream().map(arrived::remove).toList();
  }

  @Override
  public void close() {
    publisher.shutdownNow();
    connection.close();
  }

  private void updateBroker() {
    try {
      if (!connection.isConnected()) {
        atBroker.clear();
        roundsWithoutEcho.set(0);
        index.forgetConnection();
        connection.connect();
      }
      if (roundsWithoutEcho.updateAndGet(rounds -> rounds == 0 ? 0 : rounds + 1) > ECHO_ROUNDS) {
        throw new IOException(
            "%s doesn't pass it on; let the controller write and read %s, as a new run of 'evenpass keys' does"
                .formatted(connection, topics.allLedgerPages()));
      }
      index.fetchSome(connection);
      for (LedgerPage.Key key : own.keySet()) {
        publishIfNeeded(requireNonNull(own.get(key)));
      }
      index.publishIfNeeded(connection, own.keySet());
    } catch (IOException e) {
      connection.disconnect();
      if (!publisher.isShutdown()) {
        warnings.warn("serving by this satellite's own ledger until it can be merged", e);
      }
    }
  }

  private void publishIfNeeded(LedgerPage page) throws IOException {
    String topic = topicOf(page.key());
    if (page.isExpired(servedMs)) {
      connection.publish(topic, new byte[0], /* retained= */ true).await();
      own.remove(page.key(), page);
      atBroker.remove(page.key());
    } else if (atBroker.getOrDefault(page.key(), -1L) < page.sequence()) {
      atBroker.put(page.key(), page.sequence());
      roundsWithoutEcho.compareAndSet(0, 1);
      byte[] payload = signature.signed(topic, page.bytes());
      connection.publish(topic, payload, /* retained= */ true).await();
    }
  }

  private void take(String topic, byte[] payload) {
    index.noteArrived(topic);
    if (index.isIndex(topic)) {
      takeIndex(topic, payload);
    } else {
      takePage(topic, payload);
    }
  }

  private void takeIndex(String topic, byte[] payload) {
    try {
      index.take(topic, payload);
    } catch (MalformedMessageException e) {
      warnings.warn(
          "ignored a list of the ledger's pages", Text.quote(topic) + ": " + e.getMessage());
    }
  }

  private void takePage(String topic, byte[] payload) {
    roundsWithoutEcho.set(0);
    try {
      if (payload.length > 0) {
        LedgerPage page = LedgerPage.parse(signature.verified(topic, payload));
        if (!topic.equals(topicOf(page.key()))) {
          throw new MalformedMessageException("it belongs to another topic");
        }
        arrived.merge(page.key(), page, MqttLedgerLink::later);
        if (page.key().satellite() == satellite) {
          own.merge(page.key(), page, MqttLedgerLink::later);
          atBroker.put(page.key(), page.sequence());
        }
        return;
      }
    } catch (MalformedMessageException e) {
      warnings.warn("ignored a page of the ledger", Text.quote(topic) + ": " + e.getMessage());
    }
    // A page that someone has erased or spoiled is published again.
    atBroker.keySet().removeIf(key -> topicOf(key).equals(topic));
  }

  private String topicOf(LedgerPage.Key key) {
    return topics.ledgerPage(key.satellite(), key.run(), key.number());
  }

  private static LedgerPage later(LedgerPage one, LedgerPage other) {
    return one.sequence() >= other.sequence() ? one : other;
  }
}
