package evenpass.controller.link.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.net.Topics;
import evenpass.controller.merge.LedgerPage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the ledger's pages on a broker that sends no retained message to a wildcard, as AWS IoT
 * doesn't. Each satellite retains a list of its pages under a topic that follows from its number.
 * The lists and the pages that have not arrived by themselves are subscribed to by name.
 */
final class LedgerPageIndex {
  private static final String HEADER = "evenpass-pages 1\n";

  /** A run, and the number of its last page. */
  private static final Pattern LINE = Pattern.compile("(\\p{XDigit}{1,16}) (\\d{1,4})");

  /** Some brokers limit a connection's subscriptions, so each is kept for one round only. */
  private static final int MAX_SUBSCRIPTIONS = 40;

  private static final int MAX_WANTED = 100_000;

  private final Topics topics;
  private final String ownTopic;
  private final LedgerPageSignature signature;
  private final Map<String, Integer> satellitesByTopic = new LinkedHashMap<>();
  private final Set<String> wanted = new LinkedHashSet<>();

  // These are of the present connection.
  private final Set<String> arrivedOrAsked = new HashSet<>();
  private final List<String> subscribed = new ArrayList<>();
  private byte[] atBroker = new byte[0];

  LedgerPageIndex(
      Topics topics, int satellite, List<Integer> constellation, LedgerPageSignature signature) {
    this.topics = topics;
    this.signature = signature;
    ownTopic = topics.ledgerIndex(satellite);
    // Its own list comes first, so that it is read before it is replaced.
    satellitesByTopic.put(ownTopic, satellite);
    constellation.forEach(other -> satellitesByTopic.put(topics.ledgerIndex(other), other));
  }

  synchronized void forgetConnection() {
    List<String> pages = new ArrayList<>(subscribed);
    pages.addAll(wanted);
    wanted.clear();
    wanted.addAll(satellitesByTopic.keySet());
    wanted.addAll(pages);
    arrivedOrAsked.clear();
    subscribed.clear();
    atBroker = new byte[0];
  }

  boolean isIndex(String topic) {
    return topic.startsWith(topics.topic("ledger-index/"));
  }

  synchronized void noteArrived(String topic) {
    arrivedOrAsked.add(topic);
  }

  synchronized void take(String topic, byte[] payload) throws MalformedMessageException {
    if (topic.equals(ownTopic)) {
      atBroker = payload;
    }
    Integer satellite = satellitesByTopic.get(topic);
    if (satellite == null || payload.length == 0) {
      return;
    }
    String text = new String(signature.verified(topic, payload), UTF_8);
    if (!text.startsWith(HEADER)) {
      throw new MalformedMessageException("it is not of version 1");
    }
    for (String line : text.lines().skip(1).toList()) {
      Matcher run = LINE.matcher(line);
      if (!run.matches()) {
        throw new MalformedMessageException("a line is not a run and a page");
      }
      int last = Integer.parseInt(run.group(2));
      for (int page = 0; page <= last && wanted.size() < MAX_WANTED; page++) {
        wanted.add(topics.ledgerPage(satellite, Long.parseUnsignedLong(run.group(1), 16), page));
      }
    }
  }

  /** Ends the last round's subscriptions, and asks for some of what is still missing. */
  synchronized void fetchSome(BrokerConnection connection) {
    subscribed.forEach(connection::startUnsubscribe);
    subscribed.clear();
    for (Iterator<String> next = wanted.iterator();
        next.hasNext() && subscribed.size() < MAX_SUBSCRIPTIONS; ) {
      String topic = next.next();
      next.remove();
      if (arrivedOrAsked.add(topic)) {
        subscribed.add(topic);
        connection.startSubscribe(topic, () -> {});
      }
    }
  }

  /** Publishes the list of this satellite's pages, unless the broker has it. */
  void publishIfNeeded(BrokerConnection connection, Set<LedgerPage.Key> own) throws IOException {
    Map<Long, Integer> lastPages = new TreeMap<>();
    own.forEach(key -> lastPages.merge(key.run(), key.number(), Math::max));
    StringBuilder text = new StringBuilder(HEADER);
    lastPages.forEach((run, last) -> text.append(Long.toHexString(run) + " " + last + "\n"));
    byte[] payload = signature.signed(ownTopic, text.toString().getBytes(UTF_8));
    if (!lastPages.isEmpty() && isNewToBroker(payload)) {
      connection.publish(ownTopic, payload, /* retained= */ true).await();
    }
  }

  private synchronized boolean isNewToBroker(byte[] payload) {
    boolean isNew = !Arrays.equals(atBroker, payload);
    atBroker = payload;
    return isNew;
  }
}
