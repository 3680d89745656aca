package evenpass.agent.queue;

import static java.util.Objects.requireNonNull;

import evenpass.common.disk.DurableFiles;
import evenpass.common.error.WarningLog;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * The folder into which applications rename their messages. A file stays until it is acknowledged.
 */
final class Outbox {
  /** How many new files are remembered from one listing, since a long one takes time. */
  private static final int MAX_WAITING = 2048;

  /** A loss of power can set a file's time back by this much, to before its last write. */
  private static final long TORN_EARLIER_NANOS = 5_000_000_000L;

  /** A new file. The urgent ones are queued first, and then the oldest. */
  private record Candidate(boolean isOrdinary, OutboxFile file) {
    static final Comparator<Candidate> ORDER =
        Comparator.comparing(Candidate::isOrdinary)
            .thenComparingLong(candidate -> candidate.file().modifiedNanos())
            .thenComparing(candidate -> candidate.file().name());
  }

  private final Path folder;
  private final Path removing;
  private final Path rejected;
  private final WarningLog warnings;

  /** The ids of the files that are in the queue, by fingerprint. */
  private final Map<Long, MessageId> queued = new ConcurrentHashMap<>();

  // Only the disk's thread uses these four.
  private final Set<OutboxFile> waiting = new LinkedHashSet<>();
  private boolean moreAreWaiting;
  private final Drafts drafts = new Drafts();
  private boolean hasSkippedFiles;

  private final AtomicBoolean hasChanged = new AtomicBoolean(true);

  Outbox(Path queueFolder, WarningLog warnings) throws IOException {
    this.warnings = warnings;
    folder = Files.createDirectories(queueFolder.resolve("outbox"));
    removing = Files.createDirectories(queueFolder.resolve("removing"));
    rejected = queueFolder.resolve("rejected");
  }

  Path folder() {
    return folder;
  }

  void noteQueued(MessageId id, NewMessage message) {
    OutboxFile file = message.source();
    if (file != null) {
      queued.put(file.fingerprint(), id);
      waiting.remove(file);
    }
  }

  /**
   * Notes a message that an earlier run queued, and finishes a removal of its file that was cut
   * off. If a loss of power or a restore has changed that file, it is removed, or it would pass for
   * a new one.
   *
   * @param timesAreLost whether the folder was copied without the times of its files
   */
  void resume(MessageId id, NewMessage message, boolean timesAreLost) throws IOException {
    noteQueued(id, message);
    OutboxFile source = message.source();
    if (source == null) {
      return;
    }
    if (holds(source, source.in(removing), message.data())) {
      Files.delete(source.in(removing));
    }
    OutboxFile file = OutboxFile.at(source.in(folder)).orElse(null);
    if (file == null || file.size() > source.size() || !Files.isReadable(file.in(folder))) {
      return;
    }
    byte[] found = content(file, file.in(folder)).orElse(null);
    if (found == null) {
      return;
    }
    boolean isChanged =
        Arrays.equals(found, message.data())
            ? timesAreLost && !file.equals(source)
            : isTorn(found, message.data(), source.modifiedNanos() - file.modifiedNanos());
    if (isChanged && discard(file, found)) {
      warnings.warn("removed a file that is queued already, since it has changed", file.name());
    }
  }

  /** Puts back any new file that an earlier run moved out in mistake for the one it replaced. */
  void restoreMovedFiles() throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(removing)) {
      for (Path file : files) {
        moveInto(folder, file);
      }
    }
  }

  /** Lets the file of a message whose copy is lost count as new again. */
  void forget(MessageId id) {
    queued.values().remove(id);
    noteChange();
  }

  /** Has the folder listed again when files are next asked for. */
  void noteChange() {
    hasChanged.set(true);
  }

  boolean hasNewFiles() {
    return !waiting.isEmpty() || moreAreWaiting;
  }

  /** Leaves a new file where it is until the next listing. */
  void skip(OutboxFile file) {
    waiting.remove(file);
    hasSkippedFiles = true;
  }

  /** Tells whether a later listing may find more, although nothing has changed. */
  boolean hasSkippedFiles() {
    return hasSkippedFiles;
  }

  /** Returns the first few files that are not in the queue. */
  List<OutboxFile> newFiles(int most, long wallMs, long steadyMs) throws IOException {
    if (hasChanged.getAndSet(false) || (waiting.isEmpty() && moreAreWaiting)) {
      list(wallMs, steadyMs);
    }
    return waiting.stream().limit(most).toList();
  }

  /** Returns a file's message, unless the file has changed or gone. */
  Optional<NewMessage> read(OutboxFile file) throws IOException {
    Optional<byte[]> content = content(file, file.in(folder));
    if (content.isEmpty()) {
      waiting.remove(file);
    }
    return content.map(file::message);
  }

  /** Moves a file that can't be sent out of the way, and returns where it is now. */
  Path reject(OutboxFile file) throws IOException {
    waiting.remove(file);
    return moveInto(Files.createDirectories(rejected), file.in(folder));
  }

  /** Removes a message's file, unless another has taken its place. */
  void remove(NewMessage message) throws IOException {
    OutboxFile file = message.source();
    if (file != null) {
      discard(file, message.data());
      queued.remove(file.fingerprint());
    }
  }

  /**
   * Moves a file away, unless another has taken its place, and tells whether it did. An application
   * may replace it at any moment, so it is checked again once it is out of reach.
   */
  boolean moveOut(OutboxFile file, byte[] data, Path target) throws IOException {
    if (holds(file, file.in(folder), data)) {
      Path moved = Files.move(file.in(folder), file.in(removing), StandardCopyOption.ATOMIC_MOVE);
      try {
        if (holds(file, moved, data)) {
          Files.move(moved, target, StandardCopyOption.ATOMIC_MOVE);
          waiting.remove(file);
          return true;
        }
      } catch (IOException e) {
        moveInto(folder, moved);
        throw e;
      }
      moveInto(folder, moved);
    }
    noteChange();
    return false;
  }

  /** Returns once the removals are on the disk. */
  void sync() throws IOException {
    if (Files.exists(folder)) {
      DurableFiles.syncFolder(folder);
    }
    DurableFiles.syncFolder(removing);
  }

  private boolean discard(OutboxFile file, byte[] data) throws IOException {
    return moveOut(file, data, file.in(removing)) && Files.deleteIfExists(file.in(removing));
  }

  private void list(long wallMs, long steadyMs) throws IOException {
    waiting.clear();
    // If the listing fails, it is tried again.
    moreAreWaiting = true;
    hasSkippedFiles = false;
    drafts.beginListing();
    TreeSet<Candidate> first = new TreeSet<>(Candidate.ORDER);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path path : files) {
        OutboxFile file = OutboxFile.at(path).orElse(null);
        if (file == null && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
          String kind = "only plain files are sent, and the outbox holds something else";
          warnings.warnAbout(path.getFileName().toString(), kind, "");
        }
        if (file == null || queued.containsKey(file.fingerprint())) {
          continue;
        }
        if (drafts.isUnfinished(file, wallMs, steadyMs)) {
          hasSkippedFiles = true;
        } else {
          first.add(new Candidate(!file.isUrgent(), file));
        }
        if (first.size() > MAX_WAITING) {
          first.pollLast();
        }
      }
    } catch (DirectoryIteratorException e) {
      throw requireNonNull(e.getCause());
    }
    first.forEach(candidate -> waiting.add(candidate.file()));
    moreAreWaiting = first.size() == MAX_WAITING;
  }

  /**
   * A loss of power cuts a file short, or leaves zeros where its bytes were to be. A file that the
   * repair of the file system has emptied can have any modification time.
   */
  private static boolean isTorn(byte[] left, byte[] whole, long earlierNanos) {
    return (left.length == 0 || (earlierNanos >= 0 && earlierNanos <= TORN_EARLIER_NANOS))
        && IntStream.range(0, left.length).allMatch(i -> left[i] == whole[i] || left[i] == 0);
  }

  private static boolean holds(OutboxFile file, Path path, byte[] data) throws IOException {
    return content(file, path).filter(found -> Arrays.equals(found, data)).isPresent();
  }

  private static Optional<byte[]> content(OutboxFile file, Path path) throws IOException {
    if (!OutboxFile.at(path).equals(Optional.of(file))) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] data = in.readNBytes((int) file.size());
      return OutboxFile.at(path).filter(file::equals).map(unchanged -> data);
    } catch (NoSuchFileException gone) {
      return Optional.empty();
    }
  }

  /** Moves a file into a folder, under a random name if its own is taken. */
  private static Path moveInto(Path target, Path file) throws IOException {
    try {
      return Files.move(file, target.resolve(file.getFileName()));
    } catch (FileAlreadyExistsException taken) {
      String suffixes =
          OutboxFile.at(file).filter(OutboxFile::isUrgent).isPresent() ? ".urgent" : "";
      return Files.move(file, target.resolve(UUID.randomUUID() + suffixes));
    }
  }
}
