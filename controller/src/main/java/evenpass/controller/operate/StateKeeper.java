package evenpass.controller.operate;

import evenpass.common.disk.DurableFiles;
import evenpass.common.disk.LockedFolder;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.controller.storage.BackgroundWriter;
import evenpass.controller.storage.NewerFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps snapshots in the folder that {@code --state} names. That holds the latest state and the one
 * before, and whenever the power fails at least one of them is whole. They are saved in the
 * background, so a disk that is slow or full costs only the snapshots.
 */
public final class StateKeeper implements AutoCloseable {
  public static final int DEFAULT_INTERVAL_S = 10;

  private static final Logger LOG = LoggerFactory.getLogger(StateKeeper.class);

  private static final int MAX_BYTES = 256 << 20;

  private final LockedFolder lock;
  private final Path folder;
  private final Path latest;
  private final Path previous;
  private final Optional<Snapshot> found;
  private final boolean foundDamage;
  private final ExecutorService thread = Daemons.worker("evenpass-state", 1);
  private final BackgroundWriter writer = new BackgroundWriter(thread, this::warn);
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final AtomicLong savesSinceSuccess = new AtomicLong();

  /** The next save renames these first, or it would keep one of them as the previous state. */
  private final Deque<Path> damaged = new ArrayDeque<>();

  private byte[] saved = new byte[0];

  /** Takes the folder and reads it. No stored file changes before the first save. */
  public StateKeeper(Path path) throws IOException {
    lock = new LockedFolder(path, "lock", "controller", "--state");
    folder = lock.path();
    latest = folder.resolve("state.jsonl");
    previous = folder.resolve("state.previous.jsonl");
    try {
      found = load();
    } catch (Throwable e) {
      lock.close();
      throw e;
    }
    foundDamage = !damaged.isEmpty();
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
    try (lock) {
      if (!writer.awaitIdle()) {
        LOG.warn("the last state was still being written to {}", folder);
      }
    } catch (IOException e) {
      LOG.warn("can't free {}: {}", folder, Text.reason(e));
    }
  }

  /**
   * Returns the last good state, and changes no file. A file that can't be read is an error, and
   * one with wrong content is passed over.
   */
  private Optional<Snapshot> load() throws IOException {
    for (Path file : List.of(latest, previous)) {
      Optional<byte[]> bytes = readIfPresent(file);
      if (bytes.isPresent()) {
        try {
          return Optional.of(StateFormat.decode(bytes.get()));
        } catch (NewerFormatException e) {
          throw new IOException("can't use " + file + ": " + Text.reason(e), e);
        } catch (IOException e) {
          LOG.warn("{} is damaged, since {}", file, Text.oneLine(Text.reason(e)));
          damaged.add(file);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Returns a file's bytes, or nothing if it is certain that there is no such file. {@link
   * Files#exists} would also say so after an I/O error, or of a link to a disk that is not mounted.
   */
  static Optional<byte[]> readIfPresent(Path file) throws IOException {
    if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(in.readNBytes(MAX_BYTES));
    } catch (IOException e) {
      throw new IOException(
          "can't use " + file + ": " + Text.reason(e) + "; move it away if this goes on", e);
    }
  }

  private void write(Snapshot snapshot) throws IOException {
    byte[] state = StateFormat.encode(snapshot);
    if (!Arrays.equals(state, saved)) {
      replaceLatest(state);
      saved = state;
    }
    savesSinceSuccess.set(0);
  }

  private void replaceLatest(byte[] state) throws IOException {
    while (!damaged.isEmpty()) {
      setAside(damaged.element());
      damaged.remove();
    }
    Path draft = folder.resolve("state.draft");
    try {
      Files.write(
          draft,
          state,
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      if (Files.exists(latest)) {
        Files.move(latest, previous, StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(draft, latest, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    DurableFiles.syncFolder(folder);
  }

  private void setAside(Path file) throws IOException {
    Path aside = folder.resolve(file.getFileName() + ".damaged-" + System.currentTimeMillis());
    try {
      Files.move(file, aside);
      LOG.warn("the damaged {} is kept as {}", file, aside.getFileName());
    } catch (NoSuchFileException e) {
      // Someone has moved it away already.
    }
  }

  private void warn(Exception fault) {
    warnings.warn(
        "can't save the state, and will go on without", folder + ": " + Text.reason(fault));
  }
}
