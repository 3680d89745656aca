package evenpass.controller.operate;

import evenpass.common.disk.DurableFiles;
import evenpass.common.disk.LockedFolder;
import evenpass.common.error.Text;
import evenpass.controller.storage.NewerFormatException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder that {@code --state} names. It holds the latest state and the one before, and whenever
 * the power fails at least one of them is whole.
 */
final class StateFolder implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);
  private static final int MAX_BYTES = 256 << 20;

  private final Path folder;
  private final Path latest;
  private final Path previous;
  private final LockedFolder lock;

  /** The next save renames these first, or it would keep one of them as the previous state. */
  private final Deque<Path> damaged = new ArrayDeque<>();

  /** Takes the folder for this controller alone. */
  StateFolder(Path named) throws IOException {
    lock = new LockedFolder(named, "lock", "controller", "--state");
    folder = lock.path();
    latest = folder.resolve("state.jsonl");
    previous = folder.resolve("state.previous.jsonl");
  }

  /**
   * Returns the last good state, and changes no file. A file that can't be read is an error, and
   * one with wrong content is passed over.
   */
  Optional<Snapshot> load() throws IOException {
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

  boolean hasDamagedFiles() {
    return !damaged.isEmpty();
  }

  void save(byte[] state) throws IOException {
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

  @Override
  public void close() throws IOException {
    lock.close();
  }

  @Override
  public String toString() {
    return folder.toString();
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
}
