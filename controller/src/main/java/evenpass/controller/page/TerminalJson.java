package evenpass.controller.page;

import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.common.budget.Decibels;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.orbit.Place;
import evenpass.controller.session.TerminalFacts;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** The JSON of one terminal. docs/page.md describes the fields. */
final class TerminalJson {
  private TerminalJson() {}

  static void write(FleetSnapshot snapshot, int index, JsonGenerator json) throws IOException {
    TerminalFacts facts = snapshot.terminals().get(index);
    Explanation explanation = snapshot.explain(index);
    Optional<TerminalFacts.LastContact> contact = Optional.ofNullable(facts.contact());
    RecentBursts.BurstHistory history = snapshot.bursts().history(facts.terminal().id());
    Place place = facts.terminal().place();
    json.writeStartObject();
    json.writeStringField("id", facts.terminal().id());
    json.writeStringField("state", explanation.state().word());
    json.writeStringField("why", explanation.why());
    JsonFields.number(json, "lat", place == null ? Double.NaN : place.latDeg());
    JsonFields.number(json, "lon", place == null ? Double.NaN : place.lonDeg());
    json.writeBooleanField("in_view", facts.snr() > 0);
    JsonFields.number(json, "snr_db", Decibels.fromRatio(facts.snr()));
    JsonFields.number(json, "rate_bps", facts.rateBps());
    json.writeObjectField(
        "backlog_bits", contact.map(last -> last.extended().status().backlogBits()).orElse(null));
    json.writeBooleanField(
        "backlog_unlimited", contact.filter(TerminalJson::alwaysHasData).isPresent());
    JsonFields.number(json, "energy_j", history.energyJ());
    JsonFields.number(json, "energy_left_j", facts.energyLeftJ());
    JsonFields.time(
        json, "last_contact", contact.map(last -> Instant.ofEpochMilli(last.arrivedMs())));
    JsonFields.time(json, "last_grant", time(history.lastGrantMs()));
    JsonFields.time(json, "last_decoded", time(history.lastDecodedMs()));
    JsonFields.time(json, "next_appointment", snapshot.nextAppointment(index));
    json.writeEndObject();
  }

  /** An agent whose radio isn't open gives no backlog either, nor does a broker's goodbye. */
  private static boolean alwaysHasData(TerminalFacts.LastContact last) {
    TerminalStatus status = last.extended().status();
    return status.backlogBits() == null
        && (status.state() == TerminalStatus.State.READY
            || (status.state() == TerminalStatus.State.LEAVING
                && last.extended().sleep() != Sleep.NEVER));
  }

  private static Optional<Instant> time(long ms) {
    return ms == RecentBursts.NEVER ? Optional.empty() : Optional.of(Instant.ofEpochMilli(ms));
  }
}
