package evenpass.controller.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.controller.orbit.Place;
import evenpass.controller.visibility.Contacts;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** What the page's map draws. Positions are a longitude and a latitude. */
final class MapJson {
  /** More would not be told apart, and are sent each second. */
  private static final int MOST_TERMINALS = 2000;

  private static final int POINTS_IN_A_TRACK = 40;

  private MapJson() {}

  /**
   * Writes the terminals with their states, the track of this pass or the next, and the point below
   * the satellite.
   */
  static void write(FleetSnapshot snapshot, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeArrayFieldStart("terminals");
    int step = (snapshot.terminals().size() + MOST_TERMINALS - 1) / MOST_TERMINALS;
    for (int terminal = 0; terminal < snapshot.terminals().size(); terminal += step) {
      Place place = snapshot.terminals().get(terminal).terminal().place();
      if (place != null) {
        json.writeStartArray();
        JsonFields.position(json, place);
        json.writeString(snapshot.explain(terminal).state().word());
        json.writeEndArray();
      }
    }
    json.writeEndArray();
    Optional<Contacts.Segment> current = snapshot.currentContact();
    json.writeFieldName("track");
    line(
        current
            .or(snapshot::nextContact)
            .map(contact -> contact.pass().track(POINTS_IN_A_TRACK))
            .orElse(List.of()),
        json);
    json.writeFieldName("satellite");
    line(
        current
            .flatMap(
                contact ->
                    contact.pass().nadir(contact.local(requireNonNull(snapshot.course()).slot())))
            .stream()
            .toList(),
        json);
    json.writeEndObject();
  }

  static void writeCoasts(JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (List<Place> outline : WorldMap.outlines()) {
      line(outline, json);
    }
    json.writeEndArray();
  }

  private static void line(List<Place> places, JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (Place place : places) {
      json.writeStartArray();
      JsonFields.position(json, place);
      json.writeEndArray();
    }
    json.writeEndArray();
  }
}
