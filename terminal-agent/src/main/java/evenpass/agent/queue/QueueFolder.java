package evenpass.agent.queue;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import evenpass.common.burst.BurstFormat;
import evenpass.common.disk.LockedFolder;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.common.time.RealLoop;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder that {@code --queue} names. It moves the files of the outbox into the queue, on a
 * thread that runs only when the outbox changes or there is room again.
 */
public final class QueueFolder implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(QueueFolder.class);

  /** A younger file may be unfinished, if its application writes it in place. */
  private static final int MIN_AGE_MS = 200;

  private static final int RETRY_MS = 5000;

  // These bound a batch, which is read into memory.
  private static final int BATCH_FILES = 256;
  private static final int BATCH_BYTES = 256 << 10;

  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final RealLoop disk =
      new RealLoop(
          "evenpass-queue", fault -> warnings.warnWithTrace("a fault in the queue", fault));
  private final AtomicBoolean scanIsDue = new AtomicBoolean(true);
  private final LockedFolder lock;
  private final Outbox outbox;
  private final FolderStore store;
  private final MessageQueue queue;
  private final WatchService watcher;
  private boolean isClosed;

  /** Only the disk's thread uses this. */
  private boolean retryIsDue;

  /** Takes the folder and reads it. No file in it changes before {@link #start}. */
  public QueueFolder(Path named, long limitBytes) throws IOException {
    lock = new LockedFolder(named, "lock", "agent", "--queue");
    try {
      outbox = new Outbox(lock.path(), warnings);
      store = new FolderStore(lock.path(), outbox, disk, () -> scanIn(0), warnings);
      queue = new MessageQueue(store, limitBytes);
      watcher = lock.path().getFileSystem().newWatchService();
    } catch (IOException e) {
      lock.close();
      throw new IOException("can't use the queue in " + named + ": " + Text.reason(e), e);
    }
  }

  /** Takes the files that are in the outbox, now and from now on. */
  public void start() {
    Daemons.start("evenpass-outbox", this::watch);
    disk.execute(this::scan);
  }

  public MessageQueue queue() {
    return queue;
  }

  /** Runs a task once the work on the disk that is due has been done. */
  public void afterPendingWork(Runnable task) {
    disk.after(scanIsDue.get() ? 2 * MIN_AGE_MS : 0, task);
  }

  /** Adds a message, and tells whether there was room. */
  public synchronized boolean add(NewMessage message) throws IOException {
    if (isClosed) {
      throw new IllegalStateException("the agent is closed");
    }
    long nowMs = System.currentTimeMillis();
    long expiresMs = NewMessage.isFromSetClock(nowMs) ? message.expiresMs() : NewMessage.NEVER;
    return queue.offer(new NewMessage(message.data(), message.isUrgent(), expiresMs), nowMs);
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    try (lock;
        watcher) {
      disk.close();
    } catch (IOException e) {
      warnings.warn("the queue didn't close", e);
    }
  }

  private void watch() {
    try {
      while (true) {
        WatchKey key = watcher.take();
        boolean isOutboxReplaced =
            key.pollEvents().stream()
                .anyMatch(event -> outbox.folder().getFileName().equals(event.context()));
        key.reset();
        if (isOutboxReplaced || !key.watchable().equals(lock.path())) {
          outbox.noteChange();
          scanIn(MIN_AGE_MS);
        }
      }
    } catch (InterruptedException | ClosedWatchServiceException e) {
      // The agent is stopping.
    }
  }

  private void scanIn(long delayMs) {
    if (!scanIsDue.getAndSet(true)) {
      disk.after(delayMs, this::scan);
    }
  }

  private void scan() {
    scanIsDue.set(false);
    try {
      watchOutbox();
      store.recover();
      queueNewFiles(System.currentTimeMillis());
      if (outbox.hasSkippedFiles()) {
        listAgainLater();
      }
    } catch (ClosedWatchServiceException e) {
      // The agent is stopping.
    } catch (IOException e) {
      warnings.warn("can't take files from the outbox, and will try again", e);
      listAgainLater();
    }
  }

  private void listAgainLater() {
    if (!retryIsDue) {
      retryIsDue = true;
      disk.after(
          RETRY_MS,
          () -> {
            retryIsDue = false;
            outbox.noteChange();
            scanIn(0);
          });
    }
  }

  /** An application may have deleted the outbox, or put another folder in its place. */
  private void watchOutbox() throws IOException {
    lock.path().register(watcher, ENTRY_CREATE, ENTRY_DELETE);
    Files.createDirectories(outbox.folder()).register(watcher, ENTRY_CREATE, ENTRY_MODIFY);
  }

  private void queueNewFiles(long nowMs) throws IOException {
    List<NewMessage> batch = new ArrayList<>();
    long bytes = 0;
    for (OutboxFile file : outbox.newFiles(BATCH_FILES, nowMs, disk.steadyMs())) {
      if (Math.abs(nowMs - file.modifiedMs()) >= MIN_AGE_MS && bytes < BATCH_BYTES) {
        try {
          read(file).ifPresent(batch::add);
        } catch (IOException e) {
          warnings.warnAbout(file.name(), "can't take a file, and will try again", Text.reason(e));
          outbox.skip(file);
        }
        bytes += file.size();
      }
    }
    int added;
    try {
      added = queue.add(batch);
    } catch (IOException e) {
      // Even on a full disk one file can be moved in, and sending it frees room for more.
      if (batch.size() > 1 && queue.add(batch.subList(0, 1)) > 0) {
        scanIn(0);
        return;
      }
      throw e;
    }
    if (added < batch.size() && queue.removeExpired(nowMs) == 0) {
      warnings.warn("the queue is full, so files wait in the outbox", outbox.folder());
    } else if (outbox.hasNewFiles()) {
      scanIn(added > 0 ? 0 : MIN_AGE_MS);
    }
  }

  private Optional<NewMessage> read(OutboxFile file) throws IOException {
    String cause =
        "it has " + file.size() + " bytes, and the limit is " + BurstFormat.MAX_MESSAGE_BYTES;
    try {
      if (file.size() <= BurstFormat.MAX_MESSAGE_BYTES) {
        return outbox.read(file);
      }
    } catch (AccessDeniedException e) {
      cause = "the agent may not read it";
    }
    warnings.warnAbout(
        file.name(), "a file can't be sent", cause + "; it was moved to " + outbox.reject(file));
    return Optional.empty();
  }
}
