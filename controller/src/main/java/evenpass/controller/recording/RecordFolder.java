package evenpass.controller.recording;

import evenpass.common.disk.LockedFolder;
import evenpass.common.error.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The numbered files of a flight record. The oldest are deleted to keep all within a limit. */
final class RecordFolder implements Closeable {
  private static final Pattern NAME = Pattern.compile("flight-(\\d{1,18})\\.jsonl\\.gz");

  /** The limit is divided among about this many files, so deleting one loses little. */
  private static final int FILES = 16;

  /** A file takes at least a block of the disk. */
  private static final int BLOCK_BYTES = 4096;

  private record Finished(Path path, long bytes) {}

  private final LockedFolder folder;
  private final long limitBytes;
  private final Deque<Finished> finished = new ArrayDeque<>();
  private long finishedBytes;
  private long lastNumber;
  private @Nullable Path current;

  RecordFolder(Path named, long limitBytes) throws IOException {
    folder = new LockedFolder(named, "record.lock", "controller", "--record");
    this.limitBytes = limitBytes;
    try (Stream<Path> paths = Files.list(folder.path())) {
      for (Path path :
          paths
              .filter(RecordFolder::isRecordFile)
              .sorted(Comparator.comparingLong(RecordFolder::number))
              .toList()) {
        addFinished(path);
        lastNumber = number(path);
      }
    } catch (IOException e) {
      folder.close();
      throw new IOException("can't read " + folder.path() + ": " + Text.reason(e), e);
    }
  }

  /** Returns how much a file should hold after its first line. */
  long fileBytes() {
    return limitBytes / FILES;
  }

  /** Returns the path of a new file. The one before must have been closed. */
  Path next() throws IOException {
    // A full disk leaves an empty file at each attempt, which must not push the real ones out.
    if (current != null && !Files.notExists(current) && Files.size(current) > 0) {
      addFinished(current);
    } else if (current != null) {
      Files.deleteIfExists(current);
    }

    current =
        folder.path().resolve(String.format(Locale.ROOT, "flight-%08d.jsonl.gz", ++lastNumber));
    return current;
  }

  /** Deletes old files until the newest, which has this size, has room to grow. */
  void prune(long currentBytes) throws IOException {
    while (!finished.isEmpty() && finishedBytes + currentBytes + fileBytes() > limitBytes) {
      Files.deleteIfExists(finished.element().path());
      finishedBytes -= finished.remove().bytes();
    }
  }

  @Override
  public void close() throws IOException {
    folder.close();
  }

  @Override
  public String toString() {
    return folder.path().toString();
  }

  private void addFinished(Path path) throws IOException {
    finished.add(new Finished(path, Math.max(BLOCK_BYTES, Files.size(path))));
    finishedBytes += finished.getLast().bytes();
  }

  private static boolean isRecordFile(Path path) {
    return NAME.matcher(String.valueOf(path.getFileName())).matches();
  }

  private static long number(Path path) {
    return Long.parseLong(NAME.matcher(String.valueOf(path.getFileName())).replaceFirst("$1"));
  }
}
