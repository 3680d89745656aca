package evenpass.controller.page;

import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.controller.orbit.Place;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.Optional;

/** Writes the kinds of value that the page's JSON has. What is unknown or has no limit is null. */
final class JsonFields {
  private JsonFields() {}

  static void number(JsonGenerator json, String name, double value) throws IOException {
    json.writeObjectField(
        name,
        Double.isFinite(value) ? new BigDecimal(value, MathContext.DECIMAL32).doubleValue() : null);
  }

  static void time(JsonGenerator json, String name, Optional<Instant> time) throws IOException {
    json.writeStringField(name, time.map(Instant::toString).orElse(null));
  }

  /** Writes a longitude and a latitude, to about ten metres, as the next two values. */
  static void position(JsonGenerator json, Place place) throws IOException {
    json.writeNumber(Math.rint(place.lonDeg() * 1e4) / 1e4);
    json.writeNumber(Math.rint(place.latDeg() * 1e4) / 1e4);
  }
}
