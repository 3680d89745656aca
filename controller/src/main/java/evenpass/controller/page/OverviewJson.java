package evenpass.controller.page;

import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.visibility.Contacts;
import java.io.IOException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The JSON of a controller as a whole: its health, its passes and its last slots. */
final class OverviewJson {
  private OverviewJson() {}

  /**
   * The satellites are all those that the server shows, and {@code own} is the one of the snapshot.
   */
  static void write(
      FleetSnapshot snapshot,
      String own,
      List<String> satellites,
      List<String> problems,
      JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    JsonFields.time(json, "time", Optional.of(Instant.ofEpochMilli(snapshot.timeMs())));
    json.writeStringField("scenario", snapshot.scenario().name());
    json.writeStringField("beam", snapshot.status().beam());
    json.writeStringField("scheduler", snapshot.status().scheduler());
    json.writeStringField("satellite", own.isEmpty() ? null : own);
    strings(json, "satellites", satellites.stream().filter(name -> !name.isEmpty()).toList());
    strings(json, "problems", problems);
    json.writeObjectFieldStart("figures");
    for (Map.Entry<String, Double> figure : snapshot.status().figures().entrySet()) {
      json.writeNumberField(figure.getKey(), figure.getValue());
    }
    json.writeEndObject();
    states(snapshot, json);
    pass(snapshot, "pass", snapshot.currentContact(), json);
    pass(snapshot, "next_pass", snapshot.nextContact(), json);
    json.writeArrayFieldStart("slots");
    // A slot's outcomes come after its end, so the one that has just ended is left out.
    for (RecentBursts.GrantedSlot slot :
        snapshot.bursts().before(snapshot.timeMs() / snapshot.scenario().timing().slotMs() - 1)) {
      slot(slot, json);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void states(FleetSnapshot snapshot, JsonGenerator json) throws IOException {
    Map<TerminalState, Integer> counts = new EnumMap<>(TerminalState.class);
    for (int terminal = 0; terminal < snapshot.terminals().size(); terminal++) {
      counts.merge(snapshot.explain(terminal).state(), 1, Integer::sum);
    }
    json.writeObjectFieldStart("states");
    for (Map.Entry<TerminalState, Integer> count : counts.entrySet()) {
      json.writeNumberField(count.getKey().word(), count.getValue());
    }
    json.writeEndObject();
  }

  private static void pass(
      FleetSnapshot snapshot, String name, Optional<Contacts.Segment> contact, JsonGenerator json)
      throws IOException {
    if (contact.isEmpty()) {
      json.writeNullField(name);
      return;
    }
    json.writeObjectFieldStart(name);
    JsonFields.time(json, "start", contact.map(segment -> snapshot.time(segment.firstSlot())));
    JsonFields.time(json, "end", contact.map(segment -> snapshot.time(segment.endSlot())));
    json.writeEndObject();
  }

  private static void slot(RecentBursts.GrantedSlot slot, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeNumberField("slot", slot.plan().slot());
    JsonFields.time(json, "start", Optional.of(slot.plan().start()));
    json.writeArrayFieldStart("bursts");
    for (SlotPlan.Entry burst : slot.plan().bursts()) {
      Outcome outcome = slot.outcomes().get(burst.terminal());
      json.writeStartObject();
      json.writeStringField("terminal", burst.terminal());
      json.writeNumberField("cap_dbm", burst.capDbm());
      json.writeNumberField("payload_bits", burst.payloadBits());
      json.writeObjectField("decoded", outcome == null ? null : outcome.decoded());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void strings(JsonGenerator json, String name, List<String> values)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
