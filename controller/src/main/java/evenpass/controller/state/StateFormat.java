package evenpass.controller.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.controller.learn.Learner;
import evenpass.controller.ledger.Ledger;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * The state file: lines of JSON. The first has the version, and the last a checksum of all before
 * it. Every version keeps those two lines, so that a newer file is never mistaken for a damaged
 * one.
 */
final class StateFormat {
  static final int VERSION = 1;

  private static final JsonFactory JSON = new JsonFactory();
  private static final int TRAILER_BYTES = trailer(new byte[0], 0).length;

  /** A file that is whole, and that a later release wrote. */
  static final class NewerException extends IOException {
    NewerException(long version) {
      super("it has format version " + version + ", and this release reads up to " + VERSION);
    }
  }

  private StateFormat() {}

  static byte[] encode(Memory memory) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes).setRootValueSeparator(null)) {
      json.writeStartObject();
      json.writeNumberField("version", VERSION);
      json.writeNumberField("error_db", (float) memory.fleet().errorDb());
      json.writeNumberField("fading_db", (float) memory.fleet().fadingDb());
      json.writeNumberField("spread_db", (float) memory.fleet().spreadDb());
      json.writeNumberField("caution", (float) memory.fleet().caution());
      endLine(json);
      for (Map.Entry<String, Memory.Entry> terminal : memory.terminals().entrySet()) {
        Ledger.Balance balance = terminal.getValue().balance();
        Learner.Lesson lesson = terminal.getValue().lesson();
        json.writeStartObject();
        json.writeStringField("id", terminal.getKey());
        unlessZero(json, "credit_bits", balance.creditBits());
        unlessZero(json, "owed_bits", Math.rint(balance.owedBits()));
        unlessZero(json, "delivered_bits", (double) balance.deliveredBits());
        unlessZero(json, "present_s", Math.rint(balance.presentS() * 1000) / 1000);
        unlessZero(json, "away", balance.overdue() ? 1 : 0);
        if (balance.weight() != 1) {
          json.writeNumberField("weight", balance.weight());
        }
        if (Double.isFinite(balance.demandBps())) {
          json.writeNumberField("demand_bps", balance.demandBps());
        }
        unlessZero(json, "error_db", Math.rint(lesson.errorDb() * 1000) / 1000);
        unlessZero(json, "variance", Math.ceil(lesson.variance() * 1000 - 1e-9) / 1000);
        unlessZero(json, "pause_s", lesson.pauseS());
        unlessZero(json, "ignores_cap", lesson.ignoresCap() ? 1 : 0);
        endLine(json);
      }
    }
    bytes.writeBytes(trailer(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  /** Throws an exception that says what is wrong, unless the bytes are a whole state file. */
  static Memory decode(byte[] bytes) throws IOException {
    int length = bytes.length - TRAILER_BYTES;
    if (length <= 0
        || !Arrays.equals(
            trailer(bytes, length), Arrays.copyOfRange(bytes, length, bytes.length))) {
      throw new IOException("its checksum is missing or wrong");
    }
    try (JsonParser json = JSON.createParser(bytes, 0, length)) {
      json.nextToken();
      if (!"version".equals(json.nextFieldName())) {
        throw new IOException("it doesn't begin with a version");
      }
      long version = json.nextLongValue(0);
      if (version != VERSION) {
        throw version > VERSION
            ? new NewerException(version)
            : new IOException("its version is unknown");
      }
      Line head = new Line(json);
      Map<String, Memory.Entry> terminals = new LinkedHashMap<>();
      while (json.nextToken() == JsonToken.START_OBJECT) {
        Line line = new Line(json);
        terminals.put(line.id, entry(line));
      }
      return new Memory(
          new Learner.FleetLesson(
              head.number("error_db", -1e3, 1e3), head.number("fading_db", 0, 1e3),
              head.number("spread_db", 0, 1e3), head.number("caution", 0.1, 10)),
          terminals);
    }
  }

  private static Memory.Entry entry(Line line) throws IOException {
    return new Memory.Entry(
        new Ledger.Balance(
            line.number("credit_bits", 0, 1e30),
            line.number("owed_bits", -1e30, 1e30),
            (long) line.number("delivered_bits", 0, 1e30),
            line.number("present_s", 0, 1e30),
            line.number("away", 0, 1) > 0,
            line.has("weight") ? line.number("weight", 1e-3, 1e3) : 1,
            line.has("demand_bps") ? line.number("demand_bps", 0, 1e12) : Double.POSITIVE_INFINITY),
        new Learner.Lesson(
            line.number("error_db", -1e3, 1e3),
            line.number("variance", 0, 1),
            line.number("pause_s", 0, 1e6),
            line.number("ignores_cap", 0, 1) > 0));
  }

  /** Most of a fleet's fields are zero, and flash wears with every byte. */
  private static void unlessZero(JsonGenerator json, String name, double value) throws IOException {
    if (value != 0) {
      json.writeFieldName(name);
      json.writeNumber(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
  }

  private static void endLine(JsonGenerator json) throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  private static byte[] trailer(byte[] bytes, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    return ("{\"crc32c\":\"" + HexFormat.of().toHexDigits((int) checksum.getValue()) + "\"}\n")
        .getBytes(UTF_8);
  }

  /** The rest of a JSON object of numbers and an id. */
  private static final class Line {
    private final Map<String, Double> numbers = new HashMap<>();
    private String id = "";

    Line(JsonParser json) throws IOException {
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        if (name.equals("id")) {
          id = json.getText();
        } else {
          numbers.put(name, json.getDoubleValue());
        }
      }
    }

    boolean has(String name) {
      return numbers.containsKey(name);
    }

    double number(String name, double least, double most) throws IOException {
      double value = numbers.getOrDefault(name, 0.0);
      if (!(value >= least && value <= most)) {
        throw new IOException("its " + name + " is out of range");
      }
      return value;
    }
  }
}
