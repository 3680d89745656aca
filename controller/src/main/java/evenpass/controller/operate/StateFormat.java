package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.common.fields.JsonLine;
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
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32C;

/**
 * The state file: lines of JSON. The first has the version, and the last a checksum of all before
 * it. Every version keeps those two lines, so that a newer file is never mistaken for a damaged
 * one.
 *
 * <p>It doesn't use an object mapper, because loading one would delay every start.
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
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new ByteArrayInputStream(bytes, 0, length), UTF_8))) {
      JsonLine head = JsonLine.parse(lines.readLine());
      long version =
          head.find("version", Long.class)
              .orElseThrow(() -> new IOException("it doesn't begin with a version"));
      NewerFormatException.check("it", version, VERSION);
      if (version < 1) {
        throw new IOException("its version is unknown");
      }
      Map<String, SavedTerminal> terminals = new LinkedHashMap<>();
      List<LedgerPage> pages = new ArrayList<>();
      Set<Long> ownRuns = new HashSet<>();
      for (String text = lines.readLine(); text != null; text = lines.readLine()) {
        JsonLine line = JsonLine.parse(text);
        if (line.has(PAGE)) {
          pages.add(LedgerPage.parse(line.bytes(PAGE)));
        } else if (line.has(OWN_RUN)) {
          ownRuns.add(line.get(OWN_RUN, Long.class));
        } else {
          terminals.put(line.get("id", String.class), terminal(line));
        }
      }
      return new Snapshot(
          (long) (1000 * StateField.AGE_S.read(head)),
          new FleetEstimate(
              StateField.ERROR_DB.read(head),
              StateField.FADING_DB.read(head),
              StateField.SPREAD_DB.read(head),
              StateField.CAUTION.read(head)),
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
    Participation participation =
        StateField.AWAY.read(line) > 0
            ? Participation.AWAY
            : StateField.IDLE.read(line) > 0 ? Participation.IDLE : Participation.CURRENT;
    return new SavedTerminal(
        new Balance(
            StateField.CREDIT_BITS.read(line),
            StateField.RAISED_BITS.read(line),
            StateField.OWED_BITS.read(line),
            participation,
            (int) StateField.PASSES_BEHIND.read(line),
            StateField.WEIGHT.read(line, 1),
            StateField.DEMAND_BPS.read(line, Double.POSITIVE_INFINITY)),
        new Usage(
            (long) StateField.DELIVERED_BITS.read(line),
            StateField.PRESENT_S.read(line),
            StateField.RECENT_BITS.read(line),
            StateField.RECENT_S.read(line),
            (long) StateField.UNREPORTED_BITS.read(line)),
        new ChannelEstimate(
            StateField.ERROR_DB.read(line),
            StateField.VARIANCE.read(line),
            StateField.PAUSE_S.read(line),
            StateField.IGNORES_CAP.read(line) > 0),
        line.has(StateField.LEFT_S.key())
            ? OptionalLong.of((long) (1000 * StateField.LEFT_S.read(line)))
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
}
