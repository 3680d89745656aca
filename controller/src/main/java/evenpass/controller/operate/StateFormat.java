package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.common.message.MalformedMessageException;
import evenpass.controller.fleet.Balance;
import evenpass.controller.fleet.ChannelEstimate;
import evenpass.controller.fleet.FleetEstimate;
import evenpass.controller.fleet.Participation;
import evenpass.controller.fleet.Usage;
import evenpass.controller.merge.CountedPages;
import evenpass.controller.merge.LedgerPage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The state file: lines of JSON. The first has the version, and the last a checksum of all before
 * it. Every version keeps those two lines, so that a newer file is never mistaken for a damaged
 * one.
 */
final class StateFormat {
  /**
   * Version 2 adds the pages of a constellation. A state without them is still written as version
   * 1.
   */
  static final int VERSION = 2;

  private static final String PAGE = "page";
  private static final String OWN_RUN = "own_run";

  private static final JsonFactory JSON = new JsonFactory();
  private static final int TRAILER_BYTES = trailer(new byte[0], 0).length;

  /** A file that is whole, and that a later release wrote. */
  static final class NewerException extends IOException {
    NewerException(long version) {
      super("it has format version " + version + ", and this release reads up to " + VERSION);
    }
  }

  /** A number in the file. It is written within its range, so what is saved can be read again. */
  private enum FieldName {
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

    private final String text = name().toLowerCase(Locale.ROOT);
    private final double least;
    private final double most;

    FieldName(double least, double most) {
      this.least = least;
      this.most = most;
    }

    double confine(double value) {
      return Math.max(least, Math.min(most, value));
    }
  }

  private StateFormat() {}

  static byte[] encode(Snapshot snapshot) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes).setRootValueSeparator(null)) {
      json.writeStartObject();
      json.writeNumberField("version", snapshot.counted().isEmpty() ? 1 : VERSION);
      always(json, FieldName.ERROR_DB, snapshot.fleet().errorDb());
      always(json, FieldName.FADING_DB, snapshot.fleet().fadingDb());
      always(json, FieldName.SPREAD_DB, snapshot.fleet().spreadDb());
      always(json, FieldName.CAUTION, snapshot.fleet().caution());
      unlessZero(json, FieldName.AGE_S, wholeMinutesS((double) snapshot.ageMs() / 1000));
      endLine(json);
      for (Map.Entry<String, Snapshot.TerminalSnapshot> terminal :
          snapshot.terminals().entrySet()) {
        json.writeStartObject();
        json.writeStringField("id", terminal.getKey());
        write(json, terminal.getValue());
        endLine(json);
      }
      for (long run : new TreeSet<>(snapshot.counted().ownRuns())) {
        json.writeStartObject();
        json.writeNumberField(OWN_RUN, run);
        endLine(json);
      }
      for (LedgerPage page : snapshot.counted().pages()) {
        json.writeStartObject();
        json.writeBinaryField(PAGE, page.bytes());
        endLine(json);
      }
    }
    bytes.writeBytes(trailer(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  /** Throws an exception that says what is wrong, unless the bytes are a whole state file. */
  static Snapshot decode(byte[] bytes) throws IOException {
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
      if (version < 1 || version > VERSION) {
        throw version > VERSION
            ? new NewerException(version)
            : new IOException("its version is unknown");
      }
      JsonLine head = new JsonLine(json);
      Map<String, Snapshot.TerminalSnapshot> terminals = new LinkedHashMap<>();
      List<LedgerPage> pages = new ArrayList<>();
      Set<Long> ownRuns = new HashSet<>();
      while (json.nextToken() == JsonToken.START_OBJECT) {
        JsonLine line = new JsonLine(json);
        if (line.page != null) {
          pages.add(LedgerPage.parse(line.page));
        } else if (line.ownRun != null) {
          ownRuns.add(line.ownRun);
        } else {
          terminals.put(line.id, entry(line));
        }
      }
      return new Snapshot(
          (long) (1000 * head.number(FieldName.AGE_S)),
          new FleetEstimate(
              head.number(FieldName.ERROR_DB),
              head.number(FieldName.FADING_DB),
              head.number(FieldName.SPREAD_DB),
              head.number(FieldName.CAUTION)),
          terminals,
          new CountedPages(pages, ownRuns));
    } catch (MalformedMessageException e) {
      throw new IOException("a page of it is malformed: " + e.getMessage(), e);
    }
  }

  private static void write(JsonGenerator json, Snapshot.TerminalSnapshot terminal)
      throws IOException {
    Balance balance = terminal.balance();
    Usage usage = terminal.usage();
    ChannelEstimate estimate = terminal.estimate();
    unlessZero(json, FieldName.CREDIT_BITS, balance.creditBits());
    unlessZero(json, FieldName.RAISED_BITS, balance.raisedBits());
    unlessZero(json, FieldName.OWED_BITS, Math.rint(balance.owedBits()));
    unlessZero(json, FieldName.DELIVERED_BITS, (double) usage.deliveredBits());
    unlessZero(json, FieldName.UNREPORTED_BITS, (double) usage.unreportedBits());
    unlessZero(json, FieldName.PRESENT_S, Math.rint(usage.presentS() * 1000) / 1000);
    unlessZero(json, FieldName.RECENT_BITS, Math.rint(usage.recentBits()));
    unlessZero(json, FieldName.RECENT_S, Math.ceil(usage.recentS()));
    unlessZero(json, FieldName.AWAY, balance.standing() == Participation.AWAY ? 1 : 0);
    unlessZero(json, FieldName.IDLE, balance.standing() == Participation.IDLE ? 1 : 0);
    unlessZero(json, FieldName.PASSES_BEHIND, balance.passesBehind());
    if (balance.weight() != 1) {
      json.writeNumberField(FieldName.WEIGHT.text, balance.weight());
    }
    if (Double.isFinite(balance.demandBps())) {
      json.writeNumberField(FieldName.DEMAND_BPS.text, balance.demandBps());
    }
    unlessZero(json, FieldName.ERROR_DB, Math.rint(estimate.errorDb() * 1000) / 1000);
    unlessZero(json, FieldName.VARIANCE, Math.ceil(estimate.variance() * 1000 - 1e-9) / 1000);
    unlessZero(json, FieldName.PAUSE_S, estimate.pauseS());
    unlessZero(json, FieldName.IGNORES_CAP, estimate.ignoresCap() ? 1 : 0);
    if (terminal.leftMs().isPresent()) {
      json.writeNumberField(FieldName.LEFT_S.text, terminal.leftMs().getAsLong() / 1000);
    }
  }

  private static Snapshot.TerminalSnapshot entry(JsonLine line) throws IOException {
    Participation standing =
        line.number(FieldName.AWAY) > 0
            ? Participation.AWAY
            : line.number(FieldName.IDLE) > 0 ? Participation.IDLE : Participation.CURRENT;
    return new Snapshot.TerminalSnapshot(
        new Balance(
            line.number(FieldName.CREDIT_BITS),
            line.number(FieldName.RAISED_BITS),
            line.number(FieldName.OWED_BITS),
            standing,
            (int) line.number(FieldName.PASSES_BEHIND),
            line.has(FieldName.WEIGHT) ? line.number(FieldName.WEIGHT) : 1,
            line.has(FieldName.DEMAND_BPS)
                ? line.number(FieldName.DEMAND_BPS)
                : Double.POSITIVE_INFINITY),
        new Usage(
            (long) line.number(FieldName.DELIVERED_BITS),
            line.number(FieldName.PRESENT_S),
            line.number(FieldName.RECENT_BITS),
            line.number(FieldName.RECENT_S),
            (long) line.number(FieldName.UNREPORTED_BITS)),
        new ChannelEstimate(
            line.number(FieldName.ERROR_DB),
            line.number(FieldName.VARIANCE),
            line.number(FieldName.PAUSE_S),
            line.number(FieldName.IGNORES_CAP) > 0),
        line.has(FieldName.LEFT_S)
            ? OptionalLong.of((long) (1000 * line.number(FieldName.LEFT_S)))
            : OptionalLong.empty());
  }

  /** A state that differs only by the passing of time is then not saved each time. */
  private static double wholeMinutesS(double seconds) {
    return 60 * Math.rint(seconds / 60);
  }

  private static void always(JsonGenerator json, FieldName key, double value) throws IOException {
    json.writeNumberField(key.text, (float) key.confine(value));
  }

  /** Most of a fleet's fields are zero, and flash wears with every byte. */
  private static void unlessZero(JsonGenerator json, FieldName key, double value)
      throws IOException {
    if (value != 0) {
      json.writeFieldName(key.text);
      json.writeNumber(BigDecimal.valueOf(key.confine(value)).stripTrailingZeros().toPlainString());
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

  /** The rest of a JSON object of numbers and an id, or of a page or a run. */
  private static final class JsonLine {
    private final Map<String, Double> numbers = new HashMap<>();
    private String id = "";
    private byte @Nullable [] page;
    private @Nullable Long ownRun;

    JsonLine(JsonParser json) throws IOException {
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        if (name.equals("id")) {
          id = json.getText();
        } else if (name.equals(PAGE)) {
          page = json.getBinaryValue();
        } else if (name.equals(OWN_RUN)) {
          ownRun = json.getLongValue();
        } else {
          numbers.put(name, json.getDoubleValue());
        }
      }
    }

    boolean has(FieldName key) {
      return numbers.containsKey(key.text);
    }

    double number(FieldName key) throws IOException {
      double value = numbers.getOrDefault(key.text, 0.0);
      if (!(value >= key.least && value <= key.most)) {
        throw new IOException("its " + key.text + " is out of range");
      }
      return value;
    }
  }
}
