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
import evenpass.controller.fleet.SavedTerminal;
import evenpass.controller.fleet.Usage;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.merge.MergedLedgerPages;
import evenpass.controller.storage.NewerFormatException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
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
 *
 * <p>It is read with the streaming parser, because loading an object mapper would delay every
 * start.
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

  private StateFormat() {}

  static byte[] encode(Snapshot snapshot) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes).setRootValueSeparator(null)) {
      json.writeStartObject();
      json.writeNumberField("version", snapshot.counted().isEmpty() ? 1 : VERSION);
      StateField.ERROR_DB.writeAsFloat(json, snapshot.fleet().errorDb());
      StateField.FADING_DB.writeAsFloat(json, snapshot.fleet().fadingDb());
      StateField.SPREAD_DB.writeAsFloat(json, snapshot.fleet().spreadDb());
      StateField.CAUTION.writeAsFloat(json, snapshot.fleet().caution());
      StateField.AGE_S.writeUnlessZero(json, wholeMinutesS((double) snapshot.ageMs() / 1000));
      endLine(json);
      for (Map.Entry<String, SavedTerminal> terminal : snapshot.terminals().entrySet()) {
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
      NewerFormatException.check("it", version, VERSION);
      if (version < 1) {
        throw new IOException("its version is unknown");
      }
      JsonLine head = new JsonLine(json);
      Map<String, SavedTerminal> terminals = new LinkedHashMap<>();
      List<LedgerPage> pages = new ArrayList<>();
      Set<Long> ownRuns = new HashSet<>();
      while (json.nextToken() == JsonToken.START_OBJECT) {
        JsonLine line = new JsonLine(json);
        if (line.page != null) {
          pages.add(LedgerPage.parse(line.page));
        } else if (line.ownRun != null) {
          ownRuns.add(line.ownRun);
        } else {
          terminals.put(line.id, terminal(line));
        }
      }
      return new Snapshot(
          (long) (1000 * head.number(StateField.AGE_S)),
          new FleetEstimate(
              head.number(StateField.ERROR_DB),
              head.number(StateField.FADING_DB),
              head.number(StateField.SPREAD_DB),
              head.number(StateField.CAUTION)),
          terminals,
          new MergedLedgerPages(pages, ownRuns));
    } catch (MalformedMessageException e) {
      throw new IOException("a page of it is malformed: " + e.getMessage(), e);
    }
  }

  private static void write(JsonGenerator json, SavedTerminal terminal) throws IOException {
    Balance balance = terminal.balance();
    Usage usage = terminal.usage();
    ChannelEstimate estimate = terminal.estimate();
    StateField.CREDIT_BITS.writeUnlessZero(json, balance.creditBits());
    StateField.RAISED_BITS.writeUnlessZero(json, balance.raisedBits());
    StateField.OWED_BITS.writeUnlessZero(json, Math.rint(balance.owedBits()));
    StateField.DELIVERED_BITS.writeUnlessZero(json, (double) usage.deliveredBits());
    StateField.UNREPORTED_BITS.writeUnlessZero(json, (double) usage.unreportedBits());
    StateField.PRESENT_S.writeUnlessZero(json, Math.rint(usage.presentS() * 1000) / 1000);
    StateField.RECENT_BITS.writeUnlessZero(json, Math.rint(usage.recentBits()));
    StateField.RECENT_S.writeUnlessZero(json, Math.ceil(usage.recentS()));
    StateField.AWAY.writeUnlessZero(json, balance.participation() == Participation.AWAY ? 1 : 0);
    StateField.IDLE.writeUnlessZero(json, balance.participation() == Participation.IDLE ? 1 : 0);
    StateField.PASSES_BEHIND.writeUnlessZero(json, balance.passesBehind());
    if (balance.weight() != 1) {
      json.writeNumberField(StateField.WEIGHT.key(), balance.weight());
    }
    if (Double.isFinite(balance.demandBps())) {
      json.writeNumberField(StateField.DEMAND_BPS.key(), balance.demandBps());
    }
    StateField.ERROR_DB.writeUnlessZero(json, Math.rint(estimate.errorDb() * 1000) / 1000);
    StateField.VARIANCE.writeUnlessZero(json, Math.ceil(estimate.variance() * 1000 - 1e-9) / 1000);
    StateField.PAUSE_S.writeUnlessZero(json, estimate.pauseS());
    StateField.IGNORES_CAP.writeUnlessZero(json, estimate.ignoresCap() ? 1 : 0);
    if (terminal.leftMs().isPresent()) {
      json.writeNumberField(StateField.LEFT_S.key(), terminal.leftMs().getAsLong() / 1000);
    }
  }

  private static SavedTerminal terminal(JsonLine line) throws IOException {
    Participation standing =
        line.number(StateField.AWAY) > 0
            ? Participation.AWAY
            : line.number(StateField.IDLE) > 0 ? Participation.IDLE : Participation.CURRENT;
    return new SavedTerminal(
        new Balance(
            line.number(StateField.CREDIT_BITS),
            line.number(StateField.RAISED_BITS),
            line.number(StateField.OWED_BITS),
            standing,
            (int) line.number(StateField.PASSES_BEHIND),
            line.has(StateField.WEIGHT) ? line.number(StateField.WEIGHT) : 1,
            line.has(StateField.DEMAND_BPS)
                ? line.number(StateField.DEMAND_BPS)
                : Double.POSITIVE_INFINITY),
        new Usage(
            (long) line.number(StateField.DELIVERED_BITS),
            line.number(StateField.PRESENT_S),
            line.number(StateField.RECENT_BITS),
            line.number(StateField.RECENT_S),
            (long) line.number(StateField.UNREPORTED_BITS)),
        new ChannelEstimate(
            line.number(StateField.ERROR_DB),
            line.number(StateField.VARIANCE),
            line.number(StateField.PAUSE_S),
            line.number(StateField.IGNORES_CAP) > 0),
        line.has(StateField.LEFT_S)
            ? OptionalLong.of((long) (1000 * line.number(StateField.LEFT_S)))
            : OptionalLong.empty());
  }

  /** The age is rounded, so that a state in which nothing else changes is seldom written. */
  private static double wholeMinutesS(double seconds) {
    return 60 * Math.rint(seconds / 60);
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

  /** The fields of one line, read from the parser's position to the end of its object. */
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

    boolean has(StateField field) {
      return numbers.containsKey(field.key());
    }

    /** A field that is left out is 0. */
    double number(StateField field) throws IOException {
      return field.checked(numbers.getOrDefault(field.key(), 0.0));
    }
  }
}
