package evenpass.simulator.shard;

import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.controller.link.mqtt.BestEffortClient;
import evenpass.simulator.transport.Broker;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One end of the exchange of {@link RunAnnouncement}s, {@link ShardPacket}s and {@link
 * ShardReport}s, which travel as JSON. It never makes a caller wait, and it reconnects when there
 * is something to send.
 */
final class ShardLink implements AutoCloseable {
  /** The time between two announcements, and between two reports of a shard that has no news. */
  static final int PERIOD_MS = 250;

  /** Either end counts as gone after a silence of this length. */
  static final int SILENCE_MS = 5000;

  /** The topics' levels after the beam. They hold the version, so other versions never see them. */
  private static final String TOPICS = "air/1/";

  private static final Logger LOG = LoggerFactory.getLogger(ShardLink.class);

  private static final String NOTICES = "notices";
  private static final String PACKETS = "packets";
  private static final String REPORTS = "reports";

  /** Takes what has arrived on a topic. */
  private interface Listener {
    void take(String topic, byte[] payload) throws IOException;
  }

  private final ShardJson json = new ShardJson();
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final BestEffortClient session;
  private final Topics topics;

  private ShardLink(Broker broker, String beam, String... incoming) throws IOException {
    json.warmUp();
    topics = new Topics(beam);
    session = broker.session(Stream.of(incoming).map(this::topic).toArray(String[]::new));
  }

  /** Opens the simulation's end, which sends announcements and packets. */
  static ShardLink toShards(Broker broker, String beam, Consumer<ShardReport> onReport)
      throws IOException {
    ShardLink link = new ShardLink(broker, beam, REPORTS);
    return link.open(
        (topic, payload) -> link.json.read(payload, ShardReport.class).ifPresent(onReport));
  }

  /** Opens a shard's end, which sends reports. */
  static ShardLink toSimulation(
      Broker broker,
      String beam,
      Consumer<RunAnnouncement> onAnnouncement,
      Consumer<ShardPacket> onPacket)
      throws IOException {
    ShardLink link = new ShardLink(broker, beam, NOTICES, PACKETS);
    return link.open(
        (topic, payload) -> {
          if (topic.equals(link.topic(PACKETS))) {
            link.json.read(payload, ShardPacket.class).ifPresent(onPacket);
          } else {
            link.json.read(payload, RunAnnouncement.class).ifPresent(onAnnouncement);
          }
        });
  }

  void send(RunAnnouncement announcement) {
    send(NOTICES, announcement);
  }

  void send(ShardPacket packet) {
    send(PACKETS, packet);
  }

  void send(ShardReport report) {
    send(REPORTS, report);
  }

  /** Sends nothing, but reconnects if the broker was lost. */
  void keepInTouch() {
    session.sendIf(() -> false, topic(REPORTS), new byte[0]);
  }

  @Override
  public void close() {
    session.close();
  }

  private void send(String level, Record message) {
    session.sendIf(() -> true, topic(level), json.write(message));
  }

  private String topic(String level) {
    return topics.topic(TOPICS + level);
  }

  private ShardLink open(Listener listener) throws IOException {
    try {
      session.open(
          (topic, payload) -> {
            try {
              listener.take(topic, payload);
            } catch (IOException e) {
              warnings.warn("dropped a malformed message", topic);
            }
          });
      return this;
    } catch (IOException e) {
      close();
      throw e;
    }
  }
}
