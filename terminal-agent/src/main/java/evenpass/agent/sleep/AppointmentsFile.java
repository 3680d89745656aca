package evenpass.agent.sleep;

import evenpass.common.disk.DurableFiles;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.AppointmentsFormat;
import evenpass.common.wire.SleepState;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a terminal's appointments on the disk. A loss of power leaves the old ones or the new. */
public final class AppointmentsFile {
  private static final String DEFAULT_NAME = "appointments.json";

  private static final Logger LOG = LoggerFactory.getLogger(AppointmentsFile.class);
  private static final int MAX_BYTES = 1 << 20;

  private final Path file;
  private final String terminal;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  AppointmentsFile(Path file, String terminal) {
    this.file = file;
    this.terminal = terminal;
  }

  /** Returns the file that was named, or else the one in the queue's folder, or else null. */
  public static @Nullable AppointmentsFile choose(
      @Nullable Path named, @Nullable Path queueFolder, String terminal) {
    if (named == null) {
      return queueFolder == null
          ? null
          : new AppointmentsFile(queueFolder.resolve(DEFAULT_NAME), terminal);
    }
    if (!Files.isDirectory(named.toAbsolutePath().resolveSibling("."))) {
      throw new BadInputException("--appointments " + named + ": its folder doesn't exist");
    }
    return new AppointmentsFile(named, terminal);
  }

  /** A file that is missing or damaged only costs a search, so neither stops the agent. */
  public SleepState read() {
    try (InputStream in = Files.newInputStream(file)) {
      return AppointmentsFormat.read(terminal, in.readNBytes(MAX_BYTES));
    } catch (NoSuchFileException e) {
      LOG.info("searching for the satellite, since there are no appointments in {} yet", file);
    } catch (MalformedMessageException e) {
      LOG.warn("searching for the satellite, since {} is damaged: {}", file, e.getMessage());
    } catch (IOException | BadInputException e) {
      throw new BadInputException("can't use the appointments in " + file + ": " + Text.reason(e));
    }
    return SleepState.NONE;
  }

  void write(SleepState state) {
    try {
      DurableFiles.replace(file, AppointmentsFormat.write(terminal, state));
    } catch (IOException e) {
      warnings.warn("the appointments would not survive a restart", file + ": " + Text.reason(e));
    }
  }
}
