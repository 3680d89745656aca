package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.disk.DurableFiles;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.fields.JsonLine;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyLedger.TerminalCharge;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.storage.BackgroundWriter;
import evenpass.controller.storage.NewerFormatException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves each frame's energy charges in the background, so that they can be on the disk before the
 * grants go out. A controller that is killed has then granted nothing that the next one doesn't
 * know of.
 *
 * <p>The file has a line of JSON with the version, and then one for each charge. It is made when
 * the first charge comes.
 */
public final class EnergyKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EnergyKeeper.class);

  private static final int VERSION = 1;

  private static final int MIN_LINES_TO_COMPACT = 10_000;

  private final Path path;
  private final List<TerminalCharge> found;
  private final BackgroundWriter writer;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** A ledger merges the charges that wait, so a disk that hangs can't fill the memory. */
  private EnergyLedger unsaved = new EnergyLedger();

  /** What the file should hold. After the start only the writer's thread uses it. */
  private final EnergyLedger ledger = new EnergyLedger();

  /**
   * How many lines may be appended before the file is rewritten. It starts at 0, because the file
   * of an earlier run may end in half a line.
   */
  private long roomLines;

  /**
   * Reads the account in a folder that the caller has locked. The executor must run one task at a
   * time.
   */
  public EnergyKeeper(Path folder, Executor thread) throws IOException {
    path = folder.resolve("energy.jsonl");
    Optional<byte[]> bytes = StateKeeper.readIfPresent(path);
    if (bytes.isPresent()) {
      read(new String(bytes.get(), UTF_8).split("\n", -1));
    }
    found = ledger.entries();
    writer = new BackgroundWriter(thread, this::warn);
  }

  /** Returns what earlier runs have charged. */
  public List<TerminalCharge> found() {
    return found;
  }

  /**
   * Returns at once. The result completes when the charges are on the disk, or with false if that
   * failed.
   */
  public CompletableFuture<Boolean> save(List<TerminalCharge> charges) {
    synchronized (this) {
      charges.forEach(unsaved::add);
    }
    return writer.submit(() -> append(takeUnsaved().entries()));
  }

  /** Tells whether the last save failed. */
  public boolean isFailing() {
    return writer.isFailing();
  }

  /** Waits a little for the last charges. */
  @Override
  public void close() {
    writer.awaitIdle();
  }

  private synchronized EnergyLedger takeUnsaved() {
    EnergyLedger taken = unsaved;
    unsaved = new EnergyLedger();
    return taken;
  }

  private void warn(Exception fault) {
    warnings.warn(
        "can't save the energy account, so a restart may exceed the limit",
        path + ": " + Text.reason(fault));
  }

  /** Returns once these charges are on the disk. If it fails, the next call makes up for it. */
  private void append(List<TerminalCharge> entries) throws IOException {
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
