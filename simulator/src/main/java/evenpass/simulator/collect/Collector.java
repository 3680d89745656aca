package evenpass.simulator.collect;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.controller.ground.CollectorAnswer;
import evenpass.controller.ground.CollectorQuery;
import evenpass.controller.ground.GroundForwarder;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores each message once, and tells a satellite that asks which messages it has. It keeps nothing
 * about satellites, so a restart loses nothing. Any thread may call it.
 */
public final class Collector {
  /** How often {@link #announce} must be called. */
  public static final int ANNOUNCE_PERIOD_MS = 5000;

  private static final Logger LOG = LoggerFactory.getLogger(Collector.class);
  private static final int MAX_UNHEARD_ANNOUNCEMENTS = 2;

  /** Publishes at most once, without waiting. */
  public interface Publisher {
    void publish(String topic, byte[] payload, boolean retained);
  }

  /** Keeps what is no message, and returns where. */
  public interface Rejects {
    Path setAside(byte[] payload) throws IOException;
  }

  private final Topics topics;
  private final Inbox inbox;
  private final Rejects rejects;
  private final Publisher publisher;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final AtomicInteger unheardAnnouncements = new AtomicInteger();

  public Collector(Topics topics, Inbox inbox, Rejects rejects, Publisher publisher) {
    this.topics = topics;
    this.inbox = inbox;
    this.rejects = rejects;
    this.publisher = publisher;
  }

  /**
   * Returns what to subscribe to. Only the first filter is required, since the broker's ACL of an
   * earlier release allows no other.
   */
  public static List<String> filters(Topics topics) {
    return List.of(
        topics.allMessages(), topics.allRepeats(), topics.allQueries(), topics.collector());
  }

  /** Tells the satellites that it is running. Call it on each new connection too. */
  public void announce() {
    if (unheardAnnouncements.getAndIncrement() >= MAX_UNHEARD_ANNOUNCEMENTS) {
      warnings.warn(
          "can't acknowledge to the satellites, so what the broker drops is lost",
          "let this account write and read %s, as a new run of 'evenpass keys' does"
              .formatted(topics.collector()));
    }
    publisher.publish(
        topics.collector(), GroundForwarder.ANNOUNCEMENT.getBytes(UTF_8), /* retained= */ true);
  }

  /** Takes what has arrived, and returns once a message is on the disk. */
  public synchronized void take(String topic, byte[] payload) throws IOException {
    if (topic.equals(topics.collector())) {
      unheardAnnouncements.set(0);
    } else if (topic.startsWith(topics.query(""))) {
      Topics.idIn(topic).ifPresent(run -> answer(run, payload));
    } else {
      store(payload);
    }
  }

  private void answer(String run, byte[] payload) {
    try {
      CollectorQuery query = CollectorQuery.parse(payload);
      CollectorAnswer answer =
          new CollectorAnswer(query.number(), query.keys().stream().map(inbox::has).toList());
      publisher.publish(topics.answer(run), answer.bytes(), /* retained= */ false);
    } catch (ProtocolException e) {
      warnings.warn("ignored a satellite's query", e);
    }
  }

  private void store(byte[] json) throws IOException {
    WholeMessage message;
    try {
      message = WholeMessage.parse(json);
    } catch (IOException e) {
      warnings.warn(
          "set aside what can't be read as a message",
          rejects.setAside(json) + ": " + Text.reason(e));
      return;
    }
    if (!inbox.has(message.key())) {
      inbox.store(List.of(message));
    }
  }
}
