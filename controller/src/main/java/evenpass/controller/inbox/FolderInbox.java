package evenpass.controller.inbox;

import evenpass.common.disk.LockedFolder;
import evenpass.common.error.Text;
import evenpass.controller.inbox.MessageLog.MessageAt;
import evenpass.controller.storage.DiskTask;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder that {@code --inbox} names. A message is stored once it is in both the journal and
 * {@code messages.jsonl}. The journal says which messages have been stored, and how far each reader
 * has come, so nothing depends on what becomes of the other file. Any thread may call it.
 */
public final class FolderInbox implements Inbox, GroundQueue, Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderInbox.class);

  /** The reader that stands for {@code messages.jsonl}. */
  private static final String FILE = "file";

  private final StoredNumbers numbers;
  private final LockedFolder lock;
  private final MessageLog log;
  private final MessagesFile file;
  private final JournalSpace space;
  private Runnable onStored = () -> {};
  private boolean isClosed;

  /**
   * Takes the folder, and changes no file in it. A reader that is new to it begins with the next
   * message, and one that is left out no longer has messages kept for it.
   */
  public FolderInbox(Path named, Set<String> readers) throws IOException {
    this(named, readers, new StoredNumbers());
  }

  /** Does the same, and reads the stored numbers into this empty set. */
  public FolderInbox(Path named, Set<String> readers, StoredNumbers numbers) throws IOException {
    this.numbers = numbers;
    lock = new LockedFolder(named, "inbox.lock", "controller", "--inbox");
    file = new MessagesFile(lock.path());

    try {
      log = new MessageLog(lock.path().resolve("inbox.journal"), numbers);
    } catch (IOException e) {
      lock.close();
      throw new IOException("can't use the inbox: " + Text.reason(e), e);
    }
    space = new JournalSpace(lock.path(), log);
    try {
      keepOnly(readers);
    } catch (IOException e) {
      close();
      throw new IOException("can't use the inbox: " + Text.reason(e), e);
    }
  }

  public Path folder() {
    return lock.path();
  }

  @Override
  public StoredNumbers numbers() {
    return numbers;
  }

  /** Sets who is told that messages were stored. It must not wait. */
  public synchronized void onStored(Runnable listener) {
    onStored = listener;
  }

  /**
   * Makes the journal if there is none, and adds to {@code messages.jsonl} what a crash kept from
   * reaching it. What fails here is tried again with the next message.
   */
  public synchronized void start() {
    try {
      recover();
    } catch (IOException e) {
      LOG.warn("can't bring the inbox up to date yet: {}", Text.reason(e));
    }
  }

  @Override
  public synchronized void store(List<WholeMessage> messages) throws IOException {
    requireOpen();
    shortenIfDue();
    try {
      append(messages);
    } catch (IOException e) {
      // The journal itself may be what fills the disk.
      if (!space.shortenOnFullDisk()) {
        throw e;
      }
      append(messages);
    }
    notifyAll();
    onStored.run();
  }

  @Override
  public synchronized Optional<WholeMessage> next(String reader) throws IOException {
    requireOpen();
    ReaderPosition position = log.position(reader);
    long limit = reader.equals(COLLECTOR) ? log.position(GROUND).confirmed() : Long.MAX_VALUE;
    MessageAt next = log.after(position.next());
    if (next == null || next.end() > limit) {
      return Optional.empty();
    }
    position.handOut(next.end());
    return Optional.of(next.message());
  }

  /** Waits for the {@link #next} message. */
  synchronized WholeMessage awaitNext(String reader) throws IOException, InterruptedException {
    while (true) {
      Optional<WholeMessage> next = next(reader);
      if (next.isPresent()) {
        return next.get();
      }
      wait();
    }
  }

  @Override
  public synchronized void confirm(String reader) {
    if (!isClosed) {
      log.position(reader).confirmOldest();
      log.savePosition(reader);
      if (waiting(reader) == 0) {
        shortenIfDue();
      }
    }
  }

  @Override
  public synchronized long waiting(String reader) {
    return log.position(reader).waiting();
  }

  @Override
  public synchronized boolean hasCollector() {
    return log.readers().contains(COLLECTOR);
  }

  /** A new collector begins with the oldest message that the journal still has. */
  @Override
  public synchronized void setHasCollector(boolean hasCollector) throws IOException {
    requireOpen();
    if (hasCollector) {
      log.addReader(COLLECTOR, log.endOfNumbers());
      log.savePosition(COLLECTOR);
    } else {
      log.removeReader(COLLECTOR);
      log.rewrite(log.firstNeeded());
    }
  }

  /**
   * Writes the file of a message that is held apart, with room from the reserve if need be. A
   * journal that has filled the disk can't be shortened past such a message until its file exists.
   * The task must leave no file if it fails.
   */
  public synchronized void holdWithReserve(DiskTask hold) throws IOException {
    requireOpen();
    space.writeWithReserve(hold);
  }

  @Override
  public synchronized void close() throws IOException {
    if (!isClosed) {
      isClosed = true;
      try (lock) {
        log.close();
      }
    }
  }

  private void keepOnly(Set<String> readers) throws IOException {
    log.countWaiting();
    for (String reader : log.readers()) {
      if (!reader.equals(FILE) && !readers.contains(reader.equals(COLLECTOR) ? GROUND : reader)) {
        if (waiting(reader) > 0) {
          LOG.warn(
              "messages still waited for the {}, which is now left out; they stay in"
                  + " messages.jsonl",
              reader);
        }
        log.removeReader(reader);
      }
    }
    if (!log.readers().contains(FILE)) {
      log.addReader(FILE, 0);
    }
    for (String reader : readers) {
      if (!log.readers().contains(reader)) {
        log.addReader(reader, log.endOfMessages());
      }
    }
  }

  private void append(List<WholeMessage> messages) throws IOException {
    recover();
    space.reserve(hasGround());
    log.append(messages, () -> file.append(messages));
    confirmFile();
  }

  private void recover() throws IOException {
    space.rewriteIfLost();
    List<WholeMessage> missing = new ArrayList<>();
    long written = log.position(FILE).confirmed();
    for (MessageAt next = log.after(written); next != null; next = log.after(next.end())) {
      missing.add(next.message());
    }
    if (!missing.isEmpty()) {
      file.resume(missing);
      confirmFile();
    }
  }

  private void confirmFile() {
    log.position(FILE).confirmAllBefore(log.endOfMessages());
    log.savePosition(FILE);
  }

  private void shortenIfDue() {
    space.shortenIfDue(hasGround() && !hasCollector());
  }

  private boolean hasGround() {
    return log.readers().contains(GROUND);
  }

  private void requireOpen() throws IOException {
    if (isClosed) {
      throw new IOException("the inbox is closed");
    }
  }
}
