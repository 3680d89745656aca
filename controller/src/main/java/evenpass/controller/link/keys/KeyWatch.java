package evenpass.controller.link.keys;

import evenpass.common.error.BadInputException;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.controller.scenario.input.FileStamp;
import evenpass.controller.scenario.input.ReadRetry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a ring in step with its file. It polls, since that also sees a link being repointed. */
public final class KeyWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KeyWatch.class);
  private static final int PERIOD_MS = 500;

  private final Path file;
  private final KeyRing ring;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("evenpass-keys"));
  private final RosterKeyCheck rosterCheck = new RosterKeyCheck(LOG::warn);
  private final WarningLog faults = new WarningLog(LOG::error);
  private volatile List<String> roster = List.of();
  private final ReadRetry retry = new ReadRetry();
  private Optional<FileStamp> seen;

  /** Reads the controller's key file, given either that or its folder. */
  public KeyWatch(Path path) {
    file = FleetKeys.fileAt(path);
    seen = FileStamp.of(file);
    ring = new KeyRing(FleetKeys.read(file));
  }

  public KeyRing ring() {
    return ring;
  }

  /** Has the next poll warn of those among these terminals that have no key. */
  public void setRoster(List<String> terminals) {
    roster = terminals;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A poll reports its own faults.
  public void start() {
    timer.scheduleWithFixedDelay(this::poll, PERIOD_MS, PERIOD_MS, TimeUnit.MILLISECONDS);
  }

  void poll() {
    try {
      readIfChanged();
      rosterCheck.check(roster, ring.keys());
    } catch (Throwable e) {
      // Left to escape, it would end the polling, and with it every later revocation.
      faults.warnWithTrace("a change of keys failed", e);
    }
  }

  private void readIfChanged() {
    Optional<FileStamp> now = FileStamp.of(file);
    if (!now.equals(seen)) {
      retry.reset();
    } else if (!retry.isDue()) {
      return;
    }
    seen = now;
    try {
      Set<String> withdrawn = ring.replace(FleetKeys.read(file));
      LOG.info("read {} again; keys withdrawn: {}", file, withdrawn.size());
      retry.reset();
    } catch (BadInputException e) {
      ring.noteUnreadableFile();
      if (retry.failed(String.valueOf(e.getMessage()))) {
        LOG.warn("the old keys stay in force: {}", e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    timer.shutdown();
  }
}
