package evenpass.simulator.collect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import evenpass.common.disk.DurableFiles;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.StoredNumbers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * The folder of {@code evenpass collect}: an inbox that takes the JSON of any number of
 * controllers.
 */
public final class CollectorFolder implements Closeable {
  /**
   * A repeat can be a satellite's whole outage late, and each start of an agent may bring a new
   * queue.
   */
  private static final int QUEUES_KEPT = 256;

  /** A terminal that starts for each reading has a queue for each message of a long backlog. */
  private static final int QUEUES_SHARED = 250_000;

  private static final String SESSION_HEADER = "evenpass-collector 1";

  private final FolderInbox inbox;
  private final Path sessionFile;
  private final boolean isNewSession;
  private final String clientId;

  /** Takes the folder, and changes no file in it. */
  public CollectorFolder(Path folder) throws IOException {
    inbox = new FolderInbox(folder, Set.of(), numbers());
    sessionFile = folder.resolve("collector.session");
    isNewSession = Files.notExists(sessionFile, NOFOLLOW_LINKS);
    try {
      clientId = isNewSession ? newClientId() : readClientId(sessionFile);
    } catch (IOException e) {
      inbox.close();
      throw e;
    }
  }

  /** Returns an empty set of numbers that remembers as much as a collector must. */
  public static StoredNumbers numbers() {
    return new StoredNumbers(QUEUES_KEPT, QUEUES_SHARED);
  }

  /**
   * Returns the name of this folder's session at the broker. It is random, so nobody else can take
   * it over.
   */
  public String clientId() {
    return clientId;
  }

  public Inbox inbox() {
    return inbox;
  }

  /** Saves the name of a new session, and mends what a crash left unfinished. */
  public void start() throws IOException {
    if (isNewSession) {
      DurableFiles.replace(sessionFile, (SESSION_HEADER + "\n" + clientId + "\n").getBytes(UTF_8));
    }
    inbox.start();
  }

  /** Keeps what can't be read as a message, and returns its file. */
  public Path setAside(byte[] payload) throws IOException {
    Path file =
        Files.createDirectories(inbox.folder().resolve("rejected"))
            .resolve(UUID.nameUUIDFromBytes(payload).toString());
    DurableFiles.replace(file, payload);
    return file;
  }

  @Override
  public void close() throws IOException {
    inbox.close();
  }

  private static String newClientId() {
    return "evenpass" + Long.toUnsignedString(new SecureRandom().nextLong(), Character.MAX_RADIX);
  }

  private static String readClientId(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file, ISO_8859_1);
    if (lines.size() != 2
        || !lines.get(0).equals(SESSION_HEADER)
        || !lines.get(1).matches("\\w+")) {
      throw new IOException(
          file + " is damaged, or from a later release; without it a new session begins");
    }
    return lines.get(1);
  }
}
