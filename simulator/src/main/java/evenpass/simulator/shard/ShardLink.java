package evenpass.simulator.shard;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.controller.link.mqtt.BestEffortClient;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.transport.Broker;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One end of the exchange of {@link RunAnnouncement}s and {@link ShardReport}s, which travel as
 * JSON. It never makes a caller wait, and it reconnects when there is something to send.
 */
final class ShardLink implements AutoCloseable {
  /** The time between two announcements, and between two reports of a shard that has no news. */
  static final int PERIOD_MS = 250;

  /** Either end counts as gone after a silence of this length. */
  static final int SILENCE_MS = 5000;

  /** The topics' levels after the beam. They hold the version, so other versions never see them. */
  private static final String TOPICS = "air/1/";

  private static final Logger LOG = LoggerFactory.getLogger(ShardLink.class);

  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "event")
  private interface Tagged {}

  private final ObjectMapper json =
      new ObjectMapper()
          .addMixIn(RadioEvent.class, Tagged.class)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final BestEffortClient session;
  private final String outgoing;

  private ShardLink(Broker broker, String beam, String in, String out) throws IOException {
    json.registerSubtypes(RadioEvent.class.getPermittedSubclasses());
    Topics topics = new Topics(beam);
    session = broker.session(topics.topic(TOPICS + in));
    outgoing = topics.topic(TOPICS + out);
  }

  /** Opens the simulation's end, which sends announcements. */
  static ShardLink toShards(Broker broker, String beam, Consumer<ShardReport> onReport)
      throws IOException {
    return new ShardLink(broker, beam, "reports", "notices").open(ShardReport.class, onReport);
  }

  /** Opens a shard's end, which sends reports. */
  static ShardLink toSimulation(
      Broker broker, String beam, Consumer<RunAnnouncement> onAnnouncement) throws IOException {
    return new ShardLink(broker, beam, "notices", "reports")
        .open(RunAnnouncement.class, onAnnouncement);
  }

  void send(Record message) {
    try {
      session.sendIf(() -> true, outgoing, json.writeValueAsBytes(message));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Sends nothing, but reconnects if the broker was lost. */
  void keepInTouch() {
    session.sendIf(() -> false, outgoing, new byte[0]);
  }

  @Override
  public void close() {
    session.close();
  }

  private <T> ShardLink open(Class<T> type, Consumer<T> listener) throws IOException {
    try {
      session.open(
          (topic, payload) -> {
            try {
              JsonNode message = json.readTree(payload);
              if (message instanceof ObjectNode fields) {
                // The first release's reports have no activities.
                fields.putIfAbsent("activities", json.createArrayNode());
              }
              Optional.ofNullable(json.treeToValue(message, type)).ifPresent(listener);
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
