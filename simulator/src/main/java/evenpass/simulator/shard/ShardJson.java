package evenpass.simulator.shard;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.air.Transmission;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The format of what a simulation and its shards tell each other. Every release ignores fields that
 * it doesn't know, and this one fills in those that earlier ones lack.
 */
final class ShardJson {
  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "event")
  private interface Tagged {}

  private final ObjectMapper json =
      new ObjectMapper()
          .addMixIn(RadioEvent.class, Tagged.class)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  ShardJson() {
    json.registerSubtypes(RadioEvent.class.getPermittedSubclasses());
  }

  /** Jackson takes longer over the first message of a type than the radio link has to spare. */
  void warmUp() throws IOException {
    List<RadioEvent> events =
        List.of(
            new RadioEvent.Armed(0, 0),
            new RadioEvent.Sent(new Transmission(0, 0, 0, 0), 0, 0),
            new RadioEvent.Payload(0, 0, new byte[0]));
    for (Record message :
        List.of(
            new ShardReport(0, 0, 0, events, List.of()),
            new ShardPacket(0, new SentPacket(0, 0, new byte[0])))) {
      read(write(message), message.getClass());
    }
  }

  byte[] write(Record message) {
    try {
      return json.writeValueAsBytes(message);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns nothing for JSON's null. */
  <T> Optional<T> read(byte[] payload, Class<T> type) throws IOException {
    JsonNode message = json.readTree(payload);
    if (message instanceof ObjectNode fields) {
      fields.putIfAbsent("activities", json.createArrayNode());
      for (JsonNode event : fields.path("events")) {
        if (event.get("transmission") instanceof ObjectNode sent && !sent.has("dopplerHz")) {
          sent.put("dopplerHz", 0);
        }
      }
    }
    return Optional.ofNullable(json.treeToValue(message, type));
  }
}
