package evenpass.controller.inbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import evenpass.common.disk.DurableFiles;
import evenpass.controller.storage.NewerFormatException;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file of records that only grows, until it is rewritten. One thread at a time may use it. */
final class Journal implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final String KIND = "evenpass-inbox ";
  private static final int VERSION = 1;
  private static final byte[] FIRST_LINE = (KIND + VERSION + "\n").getBytes(UTF_8);
  private static final Pattern ANY_FIRST_LINE = Pattern.compile(KIND + "(\\d+)\n");

  /** The first line, and the salt twice over. */
  private static final int HEADER_BYTES = FIRST_LINE.length + 2 * Integer.BYTES;

  /** Its length and its checksum come before each record. */
  private static final int FRAME_BYTES = 2 * Integer.BYTES;

  /** A record, and the offset after it. */
  record Positioned(JournalRecord record, long end) {}

  /** Writes the records that a journal begins with. */
  interface Content {
    void appendTo(Journal draft) throws IOException;
  }

  private final Path path;

  /**
   * A random part of each checksum. Without it, the bytes of a message that was cut off could pose
   * as records.
   */
  private final int salt;

  /**
   * Null while there is no file. Unlike a channel, this is not closed when a thread that uses it is
   * interrupted.
   */
  private @Nullable RandomAccessFile file;

  /** The end of the last whole record. What follows in the file is cut off by the next append. */
  private long size;

  private boolean isNameOnDisk = true;

  /** Passes each record of the file on, if there is a file. This changes nothing on the disk. */
  Journal(Path path, Consumer<Positioned> replay) throws IOException {
    this.path = path;
    if (Files.notExists(path, NOFOLLOW_LINKS)) {
      salt = new SecureRandom().nextInt();
      return;
    }
    file = new RandomAccessFile(path.toRealPath().toFile(), "rw");
    try {
      size = file.length();
      salt = readHeader();
      long end = HEADER_BYTES;
      for (Positioned next = next(end); next != null; next = next(end)) {
        warnIfSkipped(end, next);
        replay.accept(next);
        end = next.end();
      }
      size = end;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private Journal(Path draft, int salt) throws IOException {
    path = draft;
    this.salt = salt;
    file = new RandomAccessFile(draft.toFile(), "rw");
  }

  long size() {
    return size;
  }

  /** Tells whether the file is there, and nobody has deleted or shortened it. */
  boolean isIntact() throws IOException {
    return file != null && file.length() >= size && !Files.notExists(path, NOFOLLOW_LINKS);
  }

  /** Returns the first whole record from an offset on, or null. Damaged bytes are passed over. */
  @Nullable Positioned next(long offset) throws IOException {
    long limit = file == null ? 0 : Math.min(size, file.length());
    for (long at = Math.max(offset, HEADER_BYTES); at + FRAME_BYTES < limit; at++) {
      ByteBuffer frame = ByteBuffer.wrap(read(at, FRAME_BYTES));
      int length = frame.getInt();
      long end = at + FRAME_BYTES + length;
      if (length > 0 && length <= JournalRecord.MAX_BYTES && end <= limit) {
        byte[] body = read(end - length, length);
        if (checksum(body) == frame.getInt()) {
          return new Positioned(JournalRecord.parse(body), end);
        }
      }
    }
    return null;
  }

  /**
   * Appends records. They outlast this process at once, and a loss of power after {@link #sync}.
   */
  void append(List<? extends JournalRecord> records) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (JournalRecord record : records) {
      byte[] body = record.bytes();
      bytes.writeBytes(
          ByteBuffer.allocate(FRAME_BYTES).putInt(body.length).putInt(checksum(body)).array());
      bytes.writeBytes(body);
    }
    write(bytes.toByteArray());
  }

  void sync() throws IOException {
    if (file != null) {
      file.getFD().sync();
    }
    if (!isNameOnDisk) {
      DurableFiles.syncFolder(requireNonNull(path.getParent()));
      isNameOnDisk = true;
    }
  }

  /** Takes back what was appended since it had this size, in whole or in part. */
  void truncate(long earlierSize) throws IOException {
    size = earlierSize;
    if (isIntact()) {
      requireNonNull(file).setLength(size);
    }
  }

  /**
   * Makes the file, or replaces it. The old one can be read until the new content is written, and
   * stays as it is if that fails.
   */
  void rewrite(Content content) throws IOException {
    Files.createDirectories(requireNonNull(path.getParent()));
    Path draftPath = path.resolveSibling(path.getFileName() + DurableFiles.DRAFT);
    Journal draft = new Journal(draftPath, salt);
    try {
      draft.write(header(salt));
      content.appendTo(draft);
      draft.sync();
      Files.move(draftPath, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      draft.close();
      Files.deleteIfExists(draftPath);
      throw e;
    }
    try {
      close();
    } catch (IOException e) {
      // Nothing in the old file is needed any more.
    }
    file = draft.file;
    size = draft.size;
    isNameOnDisk = false;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private void write(byte[] bytes) throws IOException {
    long length = file == null ? 0 : file.length();
    if (file == null || length < size) {
      throw new IOException(path + " is missing, or was shortened");
    }
    if (length > size) {
      file.setLength(size);
    }
    file.seek(size);
    file.write(bytes);
    size += bytes.length;
  }

  private int readHeader() throws IOException {
    byte[] start = read(0, (int) Math.min(size, HEADER_BYTES));
    Matcher firstLine = ANY_FIRST_LINE.matcher(new String(start, ISO_8859_1));
    if (firstLine.lookingAt()) {
      NewerFormatException.check(path, Long.parseLong(firstLine.group(1)), VERSION);
    }
    int found = start.length < HEADER_BYTES ? 0 : ByteBuffer.wrap(start).getInt(FIRST_LINE.length);
    if (!Arrays.equals(start, header(found))) {
      throw new IOException(
          path + " is not the journal of an inbox; move it away, or name another folder");
    }
    return found;
  }

  private static byte[] header(int salt) {
    return ByteBuffer.allocate(HEADER_BYTES).put(FIRST_LINE).putInt(salt).putInt(salt).array();
  }

  private int checksum(byte[] body) {
    CRC32C checksum = new CRC32C();
    checksum.update(body);
    return (int) checksum.getValue() ^ salt;
  }

  private void warnIfSkipped(long offset, Positioned next) throws IOException {
    long skipped = next.end() - FRAME_BYTES - next.record().bytes().length - offset;
    if (skipped > 0) {
      LOG.warn("{} is damaged, so {} bytes from byte {} on are passed over", path, skipped, offset);
    }
  }

  private byte[] read(long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    requireNonNull(file).seek(offset);
    file.readFully(bytes);
    return bytes;
  }
}
