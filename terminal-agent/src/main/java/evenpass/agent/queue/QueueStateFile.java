package evenpass.agent.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.disk.DurableFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file {@code queue.state}. It has the folder's version, and the queue id of the messages that
 * version 1 stored, whose names have only a number.
 */
final class QueueStateFile {
  private static final int VERSION = 2;
  private static final Pattern ANY_VERSION = Pattern.compile("evenpass-queue (\\d{1,9})\n");
  private static final Pattern INTACT =
      Pattern.compile("evenpass-queue (?:1\nid (\\d{1,18})\nnext \\d+|2\nid (\\d{1,18}))\n");

  private final Path file;
  private final long queueId;
  private final boolean isIntact;
  private boolean isSaved;

  /** Reads the file. The fallback id is used if it is missing or damaged. */
  QueueStateFile(Path queueFolder, long fallbackQueueId) throws IOException {
    file = queueFolder.resolve("queue.state");
    String text = read(file);
    Matcher version = ANY_VERSION.matcher(text);
    if (version.lookingAt() && Integer.parseInt(version.group(1)) > VERSION) {
      throw new IOException(
          "can't use %s: it has format version %s, and this release reads up to %s"
              .formatted(file, version.group(1), VERSION));
    }
    Matcher intact = INTACT.matcher(text);
    isIntact = intact.matches();
    isSaved = isIntact && intact.group(2) != null;
    queueId = isIntact ? Long.parseLong(intact.group(isSaved ? 2 : 1)) : fallbackQueueId;
  }

  Path file() {
    return file;
  }

  long queueId() {
    return queueId;
  }

  boolean isIntact() {
    return isIntact;
  }

  /** Writes the file unless it is up to date. An earlier release then refuses the folder. */
  synchronized void save() throws IOException {
    if (!isSaved) {
      String text = "evenpass-queue " + VERSION + "\nid " + queueId + "\n";
      DurableFiles.replace(file, text.getBytes(UTF_8));
      isSaved = true;
    }
  }

  private static String read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(1024), UTF_8);
    } catch (NoSuchFileException e) {
      return "";
    }
  }
}
