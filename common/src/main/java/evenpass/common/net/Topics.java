package evenpass.common.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.Random;

/** The MQTT topics of one beam. Ids are percent-encoded, so none can act as a wildcard or level. */
public record Topics(String beam) {
  public String grants(String terminal) {
    return topic("grants/" + encode(terminal));
  }

  public String replies(String terminal) {
    return topic("replies/" + encode(terminal));
  }

  public String terminal(String terminal) {
    return topic("terminals/" + encode(terminal));
  }

  public String allTerminals() {
    return topic("terminals/+");
  }

  public String messages(String terminal) {
    return topic("messages/" + encode(terminal));
  }

  public String allMessages() {
    return topic("messages/+");
  }

  /** Carries the messages that a collector says it lacks. */
  public String repeats(String terminal) {
    return topic("repeats/" + encode(terminal));
  }

  public String allRepeats() {
    return topic("repeats/+");
  }

  /** Carries a collector's announcement that it is running. */
  public String collector() {
    return topic("collector");
  }

  /** Carries what one run of a controller asks the collector. */
  public String query(String run) {
    return topic("queries/" + encode(run));
  }

  public String allQueries() {
    return topic("queries/+");
  }

  public String answer(String run) {
    return topic("answers/" + encode(run));
  }

  public String status() {
    return topic("status");
  }

  public String claim(String controller) {
    return topic("claims/" + encode(controller));
  }

  public String allClaims() {
    return topic("claims/+");
  }

  public String ledgerPage(int satellite, long run, int page) {
    return topic("ledger/" + satellite + "/" + Long.toHexString(run) + "-" + page);
  }

  public String allLedgerPages() {
    return topic("ledger/+/+");
  }

  /**
   * Lists a satellite's pages. It is outside their topics, so earlier releases don't receive it.
   */
  public String ledgerIndex(int satellite) {
    return topic("ledger-index/" + satellite);
  }

  public String allLedgerIndexes() {
    return topic("ledger-index/+");
  }

  /** Returns the filter for what follows the beam in a topic, whichever beam that is. */
  public static String inAnyBeam(String rest) {
    return "evenpass/+/" + rest;
  }

  /** Returns the id that a topic ends in, unless that is not how an id is spelled. */
  public static Optional<String> idIn(String topic) {
    String level = topic.substring(topic.lastIndexOf('/') + 1);
    try {
      return Optional.of(URLDecoder.decode(level, UTF_8))
          .filter(id -> Ids.fault(id).isEmpty() && encode(id).equals(level));
    } catch (IllegalArgumentException brokenEscape) {
      return Optional.empty();
    }
  }

  /** Returns a random client id, so that no two programs throw each other off the broker. */
  public static String newClientId() {
    return "evenpass" + Long.toString(new Random().nextLong() >>> 1, Character.MAX_RADIX);
  }

  /** Leaves only the characters that RFC 3986 calls unreserved. */
  public static String encode(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20").replace("*", "%2A").replace("%7E", "~");
  }

  /** Returns a topic of this beam, whose further levels are already encoded. */
  public String topic(String rest) {
    return "evenpass/" + encode(beam) + "/" + rest;
  }
}
