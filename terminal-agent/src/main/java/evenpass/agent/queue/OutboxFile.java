package evenpass.agent.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One version of a file in the outbox. A file that takes over its name is another message.
 *
 * @param name as in a URI, which keeps the bytes of a name that is in no known encoding
 */
public record OutboxFile(String name, long modifiedNanos, long size) {
  private static final Pattern URGENT = Pattern.compile("(?i)(^|\\.)urgent(\\.|$)");
  private static final Pattern EXPIRY = Pattern.compile("(?i)(?:^|\\.)expire-(\\d{1,9})(?:\\.|$)");

  /** Returns the file as it is now, or nothing if it is gone or not a plain file. */
  static Optional<OutboxFile> at(Path file) throws IOException {
    try {
      BasicFileAttributes found =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      String path = file.toUri().getRawPath();
      String name = path.substring(path.lastIndexOf('/') + 1);
      long modifiedNanos = found.lastModifiedTime().to(TimeUnit.NANOSECONDS);
      return found.isRegularFile()
          ? Optional.of(new OutboxFile(name, modifiedNanos, found.size()))
          : Optional.empty();
    } catch (NoSuchFileException gone) {
      return Optional.empty();
    }
  }

  /** Returns the path of this name in a folder that exists. */
  Path in(Path folder) {
    return Path.of(URI.create(folder.toUri() + name));
  }

  boolean isUrgent() {
    return URGENT.matcher(name).find();
  }

  /** Returns the suffixes of this name that make its message urgent or let it expire. */
  String suffixes() {
    Matcher expiry = EXPIRY.matcher(name);
    return (isUrgent() ? ".urgent" : "") + (expiry.find() ? ".expire-" + expiry.group(1) : "");
  }

  NewMessage message(byte[] data) {
    return new NewMessage(data, isUrgent(), expiresMs(), this);
  }

  FileTime modified() {
    return FileTime.from(modifiedNanos, TimeUnit.NANOSECONDS);
  }

  long modifiedMs() {
    return TimeUnit.NANOSECONDS.toMillis(modifiedNanos);
  }

  long expiresMs() {
    Matcher expiry = EXPIRY.matcher(name);
    return expiry.find() && NewMessage.isFromSetClock(modifiedMs())
        ? modifiedMs() + 1000 * Long.parseLong(expiry.group(1))
        : NewMessage.NEVER;
  }

  /** Returns a hash of this version, since a full queue's names wouldn't fit the heap. */
  long fingerprint() {
    // FNV-1a.
    long hash = 0xcbf29ce484222325L;
    for (byte next : toString().getBytes(UTF_8)) {
      hash = (hash ^ next) * 0x100000001b3L;
    }
    return hash;
  }
}
