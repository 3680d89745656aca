package evenpass.controller.orbit;

import evenpass.controller.scenario.input.TextFile;
import evenpass.controller.scenario.input.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.Year;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keywords of one orbit mean-elements message, and the element set that they make. */
final class OmmMessage {
  static final Set<String> KEYWORDS =
      Set.of(
          "OBJECT_NAME",
          "NORAD_CAT_ID",
          "CENTER_NAME",
          "REF_FRAME",
          "TIME_SYSTEM",
          "MEAN_ELEMENT_THEORY",
          "EPHEMERIS_TYPE",
          "EPOCH",
          "MEAN_MOTION",
          "ECCENTRICITY",
          "INCLINATION",
          "RA_OF_ASC_NODE",
          "ARG_OF_PERICENTER",
          "MEAN_ANOMALY",
          "BSTAR",
          "BTERM");

  private static final Pattern DAY_OF_YEAR = Pattern.compile("(\\d{4})-(\\d{3})(T.*)");

  private final Map<String, Value> fields = new LinkedHashMap<>();

  void put(String keyword, Value value) {
    fields.put(keyword, value);
  }

  boolean has(String keyword) {
    return fields.containsKey(keyword);
  }

  /** Adds the message to a catalogue, unless it is empty, and makes room for the next. */
  void moveTo(CatalogueBuilder catalogue) {
    if (!fields.isEmpty()) {
      catalogue.add(
          find("OBJECT_NAME").map(Value::text).orElse(""),
          find("NORAD_CAT_ID").map(number -> Catalogue.number(number.text())).orElse(0),
          this::elementSet);
      fields.clear();
    }
  }

  private ElementSet elementSet() {
    requireSgp4();
    return ElementSet.of(
        find("NORAD_CAT_ID").map(number -> (int) number.whole(0, 999_999_999)).orElse(0),
        epoch(),
        new ElementSet.Elements(
            get("MEAN_MOTION").number(0.01, 20),
            get("ECCENTRICITY").number(0, 0.999),
            get("INCLINATION").number(0, 180),
            get("RA_OF_ASC_NODE").number(-360, 360),
            get("ARG_OF_PERICENTER").number(-360, 360),
            get("MEAN_ANOMALY").number(-360, 360),
            get("BSTAR").number(-100, 100)));
  }

  private void requireSgp4() {
    require("MEAN_ELEMENT_THEORY", "(SGP/)?S[GD]P4|TLE", "SGP4");
    require("CENTER_NAME", "EARTH|399", "EARTH");
    require("REF_FRAME", "TEME([ _]?OF[ _]?DATE)?", "TEME, the frame of SGP4 elements");
    Value type = fields.get("EPHEMERIS_TYPE");
    if (type != null && !type.text().matches("(?i)S[GD]P4?")) {
      ElementSet.checkEphemerisType(type.whole(0, 9), type.file(), type.line());
    }
    if (has("BTERM") && !has("BSTAR")) {
      throw get("BTERM").error("belongs to SGP4-XP, which SGP4 can't propagate; get SGP4 elements");
    }
  }

  private void require(String keyword, String accepted, String expected) {
    Value value = fields.get(keyword);
    if (value != null && !value.text().matches("(?i)" + accepted)) {
      throw value.expected(expected);
    }
  }

  private Instant epoch() {
    Instant stated = statedEpoch();
    Value system = fields.get("TIME_SYSTEM");
    return system == null ? stated : Earth.fromTimeSystem(system, stated);
  }

  /** CCSDS also allows a date as a year and a day of that year. */
  private Instant statedEpoch() {
    Value epoch = get("EPOCH");
    Matcher ordinal = DAY_OF_YEAR.matcher(epoch.text());
    if (!ordinal.matches()) {
      return epoch.time();
    }
    int day = Integer.parseInt(ordinal.group(2));
    int days = Year.parse(ordinal.group(1)).length();
    if (day < 1 || day > days) {
      throw epoch.expected("a day of the year from 1 to " + days);
    }
    String newYear = ordinal.group(1) + "-01-01" + ordinal.group(3);
    return epoch.withText(newYear).time().plus(Duration.ofDays(day - 1L));
  }

  private Optional<Value> find(String keyword) {
    return Optional.ofNullable(fields.get(keyword));
  }

  private Value get(String keyword) {
    Value value = fields.get(keyword);
    if (value == null) {
      Value any = fields.values().iterator().next();
      throw TextFile.error(
          any.file(), any.line(), "this OMM has no " + keyword + ", which SGP4 needs");
    }
    return value;
  }
}
