package evenpass.agent.queue;

import evenpass.common.burst.BurstFormat;
import evenpass.common.disk.DurableFiles;
import evenpass.common.error.WarningLog;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps each message in a file of its own. A message from the outbox is copied, so it can't change
 * while it is being sent. If the disk has no room for a copy, one file at a time is moved instead.
 */
final class FolderStore implements MessageStore {
  /**
   * Follows the id in the name of a file that was moved here, and comes before its other suffixes.
   */
  private static final String MOVED = ".moved";

  private static final Pattern NAME =
      Pattern.compile("(?:([0-9a-f]{1,15})-)?(\\d{1,10})(\\.moved(\\.urgent)?(\\.expire-\\d+)?)?");

  /** Two starts of one terminal draw the same id once in this many times. */
  private static final long QUEUE_IDS = 1L << 48;

  private final Path folder;
  private final QueueStateFile state;
  private final long newQueueId;
  private final Outbox outbox;
  private final Executor disk;
  private final Runnable onRemoved;
  private final WarningLog warnings;

  /** The file names that differ from their id: those of moved files, and those of version 1. */
  private final Map<MessageId, String> otherNames = new ConcurrentHashMap<>();

  /** Only the disk's thread uses this. */
  private boolean isRecovered;

  /** Messages are removed on the executor, which then runs {@code onRemoved}. */
  FolderStore(
      Path queueFolder, Outbox outbox, Executor disk, Runnable onRemoved, WarningLog warnings)
      throws IOException {
    SecureRandom random = new SecureRandom();
    newQueueId = random.nextLong(QUEUE_IDS);
    state = new QueueStateFile(queueFolder, random.nextLong(QUEUE_IDS));
    folder = Files.createDirectories(queueFolder.resolve("messages"));
    this.outbox = outbox;
    this.disk = disk;
    this.onRemoved = onRemoved;
    this.warnings = warnings;
  }

  @Override
  public Contents load() throws IOException {
    List<QueuedMessage> messages = new ArrayList<>();
    Set<MessageId> seen = new HashSet<>();
    for (String name : names()) {
      Optional<MessageId> id = idOf(name).filter(seen::add);
      if (id.isPresent()) {
        if (!name.equals(id.get().toString())) {
          otherNames.put(id.get(), name);
        }
        decode(id.get()).map(message -> message.queuedAs(id.get())).ifPresent(messages::add);
      }
    }
    return new Contents(newQueueId, messages);
  }

  /**
   * Finishes what an earlier run left undone, unless that is done. Call it on the disk's thread.
   */
  void recover() throws IOException {
    if (isRecovered) {
      return;
    }
    for (String name : names()) {
      if (name.startsWith(Long.toHexString(newQueueId) + "-")) {
        continue;
      }
      Optional<MessageId> id = idOf(name);
      if (name.endsWith(DurableFiles.DRAFT)) {
        Files.delete(folder.resolve(name));
      } else if (id.isPresent()) {
        resume(id.get());
      }
    }
    outbox.restoreMovedFiles();
    isRecovered = true;
  }

  @Override
  public void add(MessageId first, List<NewMessage> messages) throws IOException {
    try {
      copy(first, messages);
    } catch (IOException e) {
      if (messages.size() > 1 || !move(first, messages.get(0))) {
        throw e;
      }
      warnings.warn("a file was moved into the queue, since it can't be copied", e);
    }
  }

  @Override
  public Optional<byte[]> read(MessageId id) throws IOException {
    return message(id).map(NewMessage::data);
  }

  @Override
  public void remove(List<MessageId> ids) {
    disk.execute(
        () -> {
          try {
            recover();
            delete(ids);
          } catch (IOException e) {
            warnings.warn("can't remove a message until the agent restarts", e);
          }
          onRemoved.run();
        });
  }

  private void resume(MessageId id) throws IOException {
    Optional<NewMessage> message = message(id);
    if (message.isPresent()) {
      outbox.resume(id, message.get(), hasLostItsTime(id, message.get()));
    }
    if (id.queueId() == state.queueId() && !state.isIntact()) {
      warnings.warn("the queue's state is damaged, so a message may arrive twice", state.file());
    }
  }

  /**
   * A copy is given the time of its source, except by version 1. So another time shows that the
   * folder was restored without its times.
   */
  private boolean hasLostItsTime(MessageId id, NewMessage message) throws IOException {
    OutboxFile source = message.source();
    return source != null
        && !otherNames.containsKey(id)
        && !Files.getLastModifiedTime(file(id)).equals(source.modified());
  }

  private void copy(MessageId first, List<NewMessage> messages) throws IOException {
    state.save();
    try {
      for (int i = 0; i < messages.size(); i++) {
        DurableFiles.write(file(first.plus(i)), MessageFile.encode(messages.get(i)));
        OutboxFile source = messages.get(i).source();
        if (source != null) {
          Files.setLastModifiedTime(file(first.plus(i)), source.modified());
        }
      }
      DurableFiles.syncFolder(folder);
    } catch (IOException e) {
      for (int i = 0; i < messages.size(); i++) {
        Files.deleteIfExists(file(first.plus(i)));
      }
      throw e;
    }
    for (int i = 0; i < messages.size(); i++) {
      outbox.noteQueued(first.plus(i), messages.get(i));
    }
  }

  /** A rename needs no room on the disk, and sending that one file then frees some. */
  private boolean move(MessageId id, NewMessage message) throws IOException {
    OutboxFile source = message.source();
    if (source == null || otherNames.keySet().stream().anyMatch(this::wasMoved)) {
      return false;
    }
    String name = id + MOVED + source.suffixes();
    if (!outbox.moveOut(source, message.data(), folder.resolve(name))) {
      return false;
    }
    otherNames.put(id, name);
    try {
      DurableFiles.syncFolder(folder);
      outbox.sync();
    } catch (IOException e) {
      // The file has its id now. Throwing would give the same id to the next message too.
      warnings.warn("a message may arrive twice after a loss of power", e);
    }
    return true;
  }

  /** The outbox's files go first, since one that outlived its copy would be sent again. */
  private void delete(List<MessageId> ids) throws IOException {
    for (MessageId id : ids) {
      Optional<NewMessage> message = Files.exists(file(id)) ? message(id) : Optional.empty();
      if (message.isPresent()) {
        outbox.remove(message.get());
      } else {
        outbox.forget(id);
      }
    }
    outbox.sync();
    for (MessageId id : ids) {
      Files.deleteIfExists(file(id));
      otherNames.remove(id);
    }
    DurableFiles.syncFolder(folder);
  }

  /** A damaged copy is set aside. Its file in the outbox is then queued again. */
  private Optional<NewMessage> message(MessageId id) throws IOException {
    Path file = file(id);
    try {
      Optional<NewMessage> message = decode(id);
      if (message.isEmpty()) {
        Path aside = folder.resolve(id + ".damaged-" + System.currentTimeMillis());
        warnings.warn("a message is damaged, and was set aside", Files.move(file, aside));
      }
      return message;
    } catch (NoSuchFileException e) {
      warnings.warn("a message was deleted from the queue", file);
      return Optional.empty();
    }
  }

  /** Returns nothing if the file is damaged. */
  private Optional<NewMessage> decode(MessageId id) throws IOException {
    try (InputStream in = Files.newInputStream(file(id))) {
      byte[] bytes = in.readNBytes(MessageFile.MAX_BYTES);
      return wasMoved(id)
          ? OutboxFile.at(file(id))
              .filter(moved -> bytes.length <= BurstFormat.MAX_MESSAGE_BYTES)
              .map(moved -> new NewMessage(bytes, moved.isUrgent(), moved.expiresMs()))
          : MessageFile.decode(bytes);
    }
  }

  private Optional<MessageId> idOf(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    long queueId = parts.group(1) == null ? state.queueId() : Long.parseLong(parts.group(1), 16);
    return Optional.of(new MessageId(queueId, Long.parseLong(parts.group(2))))
        .filter(id -> id.number() < BurstFormat.LAST_NUMBER);
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private boolean wasMoved(MessageId id) {
    return otherNames.getOrDefault(id, "").contains(MOVED);
  }

  private Path file(MessageId id) {
    return folder.resolve(otherNames.getOrDefault(id, id.toString()));
  }
}
