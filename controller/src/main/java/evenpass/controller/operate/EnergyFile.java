package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.disk.DurableFiles;
import evenpass.common.fields.JsonLine;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyLedger.TerminalCharge;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.storage.NewerFormatException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The energy account's file. It has a line of JSON with the version, and then one for each charge.
 * It is made when the first charge comes. One thread at a time may use it.
 */
final class EnergyFile {
  private static final Logger LOG = LoggerFactory.getLogger(EnergyFile.class);
  private static final int VERSION = 1;
  private static final int MIN_LINES_TO_COMPACT = 10_000;

  private final Path path;

  /** What the file should hold. */
  private final EnergyLedger ledger = new EnergyLedger();

  /**
   * How many lines may be appended before the file is rewritten. It starts at 0, because the file
   * of an earlier run may end in half a line.
   */
  private long roomLines;

  EnergyFile(Path path) throws IOException {
    this.path = path;
    Optional<byte[]> bytes = StateKeeper.readIfPresent(path);
    if (bytes.isPresent()) {
      read(new String(bytes.get(), UTF_8).split("\n", -1));
    }
  }

  List<TerminalCharge> entries() {
    return ledger.entries();
  }

  /** Returns once these charges are on the disk. If it fails, the next call makes up for it. */
  void append(List<TerminalCharge> entries) throws IOException {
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
      List<TerminalCharge> all = ledger.entries();
      DurableFiles.replace(path, ("{\"version\":" + VERSION + "}\n" + lines(all)).getBytes(UTF_8));
      roomLines = Math.max(MIN_LINES_TO_COMPACT, all.size());
    }
  }

  /**
   * What follows the last line end was being written when the controller died, and was never
   * granted.
   */
  private void read(String[] lines) throws NewerFormatException {
    int damaged = 0;
    for (int i = 0; i < lines.length; i++) {
      boolean isWhole = i < lines.length - 1;
      try {
        JsonLine line = JsonLine.parse(lines[i]);
        if (i == 0 && line.has("version")) {
          NewerFormatException.check(path, line.get("version", Number.class).longValue(), VERSION);
        } else if (isWhole) {
          ledger.add(charge(line));
        }
      } catch (ProtocolException e) {
        damaged += isWhole ? 1 : 0;
      }
    }
    if (damaged > 0) {
      LOG.warn(
          "{} is damaged in {} of its lines, so the energy in those is not counted", path, damaged);
    }
  }

  private static TerminalCharge charge(JsonLine line) throws ProtocolException {
    double joules = line.get("j", Number.class).doubleValue();
    if (joules < 0 || !Double.isFinite(joules)) {
      throw new ProtocolException("its energy is out of range");
    }
    long endMs = line.get("end_ms", Number.class).longValue();
    return new TerminalCharge(line.get("id", String.class), new EnergyUse.Charge(endMs, joules));
  }

  private static String lines(List<TerminalCharge> entries) {
    StringBuilder text = new StringBuilder();
    for (TerminalCharge entry : entries) {
      text.append(
              new JsonLine()
                  .with("id", entry.terminal())
                  .with("end_ms", entry.charge().endMs())
                  .with("j", entry.charge().joules()))
          .append('\n');
    }
    return text.toString();
  }
}
