package evenpass.controller.operate;

import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;

/**
 * A number in the state file, and its range. A value is clamped when it is written, so that what is
 * saved can always be read again.
 */
enum StateField {
  ERROR_DB(-1e3, 1e3),
  FADING_DB(0, 1e3),
  SPREAD_DB(0, 1e3),
  CAUTION(0.1, 10),
  AGE_S(0, 1e12),
  LEFT_S(0, 1e12),
  CREDIT_BITS(0, 1e30),
  RAISED_BITS(0, 1e30),
  OWED_BITS(-1e30, 1e30),
  DELIVERED_BITS(0, Long.MAX_VALUE / 2.0),
  UNREPORTED_BITS(0, Long.MAX_VALUE / 2.0),
  PRESENT_S(0, 1e30),
  RECENT_BITS(0, 1e30),
  RECENT_S(0, 1e30),
  AWAY(0, 1),
  IDLE(0, 1),
  PASSES_BEHIND(0, 1e3),
  WEIGHT(1e-3, 1e3),
  DEMAND_BPS(0, 1e12),
  VARIANCE(0, 1),
  PAUSE_S(0, 1e6),
  IGNORES_CAP(0, 1);

  private final String key = name().toLowerCase(Locale.ROOT);
  private final double min;
  private final double max;

  StateField(double min, double max) {
    this.min = min;
    this.max = max;
  }

  String key() {
    return key;
  }

  void writeAsFloat(JsonGenerator json, double value) throws IOException {
    json.writeNumberField(key, (float) clamp(value));
  }

  /** Most of a fleet's fields are zero, and flash wears with every byte. */
  void writeUnlessZero(JsonGenerator json, double value) throws IOException {
    if (value != 0) {
      json.writeFieldName(key);
      json.writeNumber(BigDecimal.valueOf(clamp(value)).stripTrailingZeros().toPlainString());
    }
  }

  /** Returns its value in a line, unless that is out of range. A field that is left out is 0. */
  double read(JsonLine line) throws IOException {
    double value = line.find(key, Number.class).orElse(0).doubleValue();
    if (!(value >= min && value <= max)) {
      throw new IOException("its " + key + " is out of range");
    }
    return value;
  }

  double read(JsonLine line, double otherwise) throws IOException {
    return line.has(key) ? read(line) : otherwise;
  }

  private double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }
}
