package evenpass.controller.operate;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.controller.storage.BackgroundWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves snapshots in the background. A disk that is slow or full costs only the snapshots. */
public final class StateKeeper implements AutoCloseable {
  public static final int DEFAULT_INTERVAL_S = 10;

  private static final Logger LOG = LoggerFactory.getLogger(StateKeeper.class);

  private final StateFolder folder;
  private final Optional<Snapshot> found;
  private final boolean foundDamage;
  private final ExecutorService thread = Daemons.worker("evenpass-state", 1);
  private final BackgroundWriter writer = new BackgroundWriter(thread, this::warn);
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final AtomicLong savesSinceSuccess = new AtomicLong();
  private byte[] saved = new byte[0];

  /** Takes the folder and reads it. No stored file changes before the first save. */
  public StateKeeper(Path path) throws IOException {
    folder = new StateFolder(path);
    try {
      found = folder.load();
    } catch (Throwable e) {
      folder.close();
      throw e;
    }
    foundDamage = folder.hasDamagedFiles();
  }

  /** Returns what an earlier run left. */
  public Optional<Snapshot> found() {
    return found;
  }

  /** Tells whether it found a damaged file, which the first save sets aside. */
  public boolean foundDamage() {
    return foundDamage;
  }

  /** Returns how many saves in a row have failed, or were dropped because the disk hangs. */
  public long failures() {
    // After a success, the one save that is under way has not failed yet.
    return Math.max(0, savesSinceSuccess.get() - (writer.isFailing() ? 0 : 1));
  }

  /** Returns at once. A snapshot that still waits for the disk is dropped in favour of this one. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure is logged and counted.
  public void save(Snapshot snapshot) {
    savesSinceSuccess.incrementAndGet();
    writer.submit(() -> write(snapshot));
  }

  /** Waits a little for the last snapshot, and frees the folder. */
  @Override
  public void close() {
    thread.shutdown();
    try (folder) {
      if (!writer.awaitIdle()) {
        LOG.warn("the last state was still being written to {}", folder);
      }
    } catch (IOException e) {
      LOG.warn("can't free {}: {}", folder, Text.reason(e));
    }
  }

  private void write(Snapshot snapshot) throws IOException {
    byte[] state = StateFormat.encode(snapshot);
    if (!Arrays.equals(state, saved)) {
      folder.save(state);
      saved = state;
    }
    savesSinceSuccess.set(0);
  }

  private void warn(Exception fault) {
    warnings.warn(
        "can't save the state, and will go on without", folder + ": " + Text.reason(fault));
  }
}
