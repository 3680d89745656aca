package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import evenpass.common.device.Line;
import evenpass.common.disk.DurableFiles;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.storage.NewerFormatException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The file that keeps the energy account: a line of JSON with the version, and then one for each
 * charge. It is made when the first charge comes. One thread at a time may use it.
 */
final class EnergyFile {
  static final String NAME = "energy.jsonl";

  private static final Logger LOG = LoggerFactory.getLogger(EnergyFile.class);
  private static final int VERSION = 1;
  private static final JsonFactory JSON = new JsonFactory();
  private static final int MIN_LINES_TO_COMPACT = 10_000;

  private final Path path;
  private final EnergyLedger ledger = new EnergyLedger();

  /**
   * How many lines may be appended before the file is rewritten. It starts at 0, because the file
   * of an earlier run may end in half a line.
   */
  private long roomLines;

  /** Reads the file, if there is one. */
  EnergyFile(Path folder) throws IOException {
    path = folder.resolve(NAME);
    Optional<byte[]> bytes = StateFolder.readIfPresent(path);
    if (bytes.isPresent()) {
      read(new String(bytes.get(), UTF_8).split("\n", -1));
    }
  }

  List<EnergyLedger.TerminalCharge> entries() {
    return ledger.entries();
  }

  /** Returns once these charges are on the disk. If it fails, the next call makes up for it. */
  void append(List<EnergyLedger.TerminalCharge> entries) throws IOException {
    entries.forEach(ledger::add);
    long room = roomLines - entries.size();
    roomLines = 0;
    if (room > 0 && Files.exists(path)) {
      try (FileOutputStream out = new FileOutputStream(path.toFile(), true)) {
        out.write(lines(entries).getBytes(UTF_8));
        out.getFD().sync();
      }
      roomLines = room;
    } else {
      List<EnergyLedger.TerminalCharge> all = ledger.entries();
      DurableFiles.replace(path, ("{\"version\":" + VERSION + "}\n" + lines(all)).getBytes(UTF_8));
      roomLines = Math.max(MIN_LINES_TO_COMPACT, all.size());
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }

  /**
   * What follows the last line end was being written when the controller died, and was never
   * granted.
   */
  private void read(String[] lines) throws IOException {
    Object version = fields(lines[0]).get("version");
    if (version instanceof Number number) {
      NewerFormatException.check(path, number.longValue(), VERSION);
    }
    int damaged = 0;
    for (int i = version instanceof Number ? 1 : 0; i < lines.length - 1; i++) {
      Map<String, Object> fields = fields(lines[i]);
      if (fields.get("id") instanceof String id
          && fields.get("end_ms") instanceof Number endMs
          && fields.get("j") instanceof Number joules
          && joules.doubleValue() >= 0
          && Double.isFinite(joules.doubleValue())) {
        ledger.add(
            new EnergyLedger.TerminalCharge(
                id, new EnergyUse.Charge(endMs.longValue(), joules.doubleValue())));
      } else {
        damaged++;
      }
    }
    if (damaged > 0) {
      LOG.warn(
          "{} is damaged in {} of its lines, so the energy in those is not counted", path, damaged);
    }
  }

  /** Returns the texts and numbers of a line, or none if it is not a JSON object. */
  private static Map<String, Object> fields(String line) {
    Map<String, Object> fields = new HashMap<>();
    try (JsonParser json = JSON.createParser(line)) {
      json.nextToken();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        fields.put(name, json.nextToken().isNumeric() ? json.getNumberValue() : json.getText());
      }
      return fields;
    } catch (IOException e) {
      return Map.of();
    }
  }

  private static String lines(List<EnergyLedger.TerminalCharge> entries) {
    StringBuilder text = new StringBuilder();
    for (EnergyLedger.TerminalCharge entry : entries) {
      text.append(
              new Line()
                  .with("id", entry.terminal())
                  .with("end_ms", entry.charge().endMs())
                  .with("j", entry.charge().joules()))
          .append('\n');
    }
    return text.toString();
  }
}
