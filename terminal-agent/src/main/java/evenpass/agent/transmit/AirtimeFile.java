package evenpass.agent.transmit;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.disk.DurableFiles;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.fields.JsonLine;
import evenpass.common.time.RealLoop;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a terminal's airtime in its queue's folder, and writes on a thread of its own. The file has
 * a line of JSON with the version and the number of charges, and then one for each charge.
 */
public final class AirtimeFile implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AirtimeFile.class);
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 16;

  private final Path file;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final RealLoop disk =
      new RealLoop(
          "evenpass-airtime",
          fault -> warnings.warnWithTrace("a fault in saving the airtime", fault));
  private final AtomicReference<@Nullable Airtime> unwritten = new AtomicReference<>();

  public AirtimeFile(Path folder) {
    file = folder.resolve("airtime.jsonl");
  }

  /** A file that is damaged counts as if all of the hour's airtime had just been used. */
  public Airtime read(Licence licence, long nowMs) {
    try (InputStream in = Files.newInputStream(file)) {
      return parse(new String(in.readNBytes(MAX_BYTES), UTF_8).strip().split("\\R"));
    } catch (NoSuchFileException e) {
      return Airtime.NONE;
    } catch (ProtocolException e) {
      LOG.warn("silent for an hour, since {} is damaged: {}", file, e.getMessage());
      Airtime all = Airtime.NONE.plus(nowMs, licence.airtimeUs());
      store(all);
      return all;
    } catch (IOException e) {
      throw new BadInputException("can't use the airtime in " + file + ": " + Text.reason(e));
    }
  }

  /** Returns at once. If the disk is slow, only the latest is written. */
  public void store(Airtime airtime) {
    if (unwritten.getAndSet(airtime) == null) {
      disk.execute(this::write);
    }
  }

  /** Waits for a write that is due. */
  @Override
  public void close() {
    disk.close();
  }

  private Airtime parse(String[] lines) throws ProtocolException {
    JsonLine header = JsonLine.parse(lines[0]);
    long version = header.get("version", Number.class).longValue();
    if (version > VERSION) {
      throw new BadInputException(
          "%s has version %s, and this agent reads up to version %s; use a later release"
              .formatted(file, version, VERSION));
    }
    if (header.get("charges", Number.class).longValue() != lines.length - 1) {
      throw new ProtocolException("it has another number of lines than it states");
    }
    List<Airtime.Charge> charges = new ArrayList<>();
    for (int i = 1; i < lines.length; i++) {
      JsonLine line = JsonLine.parse(lines[i]);
      long endMs = line.get("end_ms", Number.class).longValue();
      long durationUs = line.get("us", Number.class).longValue();
      if (endMs < 0 || endMs > 1L << 50 || durationUs < 0 || durationUs > 1L << 40) {
        throw new ProtocolException("line " + (i + 1) + " is out of range");
      }
      charges.add(new Airtime.Charge(endMs, durationUs));
    }
    return new Airtime(charges);
  }

  private void write() {
    Airtime airtime = unwritten.getAndSet(null);
    if (airtime == null) {
      return;
    }
    StringBuilder text = new StringBuilder();
    text.append(new JsonLine().with("version", VERSION).with("charges", airtime.charges().size()));
    for (Airtime.Charge charge : airtime.charges()) {
      text.append('\n');
      text.append(new JsonLine().with("end_ms", charge.endMs()).with("us", charge.durationUs()));
    }
    try {
      DurableFiles.replace(file, text.append('\n').toString().getBytes(UTF_8));
    } catch (IOException e) {
      warnings.warn("a restart now may exceed the duty cycle", file + ": " + Text.reason(e));
    }
  }
}
