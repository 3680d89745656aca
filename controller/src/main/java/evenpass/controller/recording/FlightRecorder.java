package evenpass.controller.recording;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.session.FlightObserver;
import evenpass.controller.storage.BackgroundWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.orekit.frames.Frame;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a flight record, in the background. A disk that is slow or full costs only the record. */
public final class FlightRecorder implements FlightObserver, AutoCloseable {
  public static final int DEFAULT_LIMIT_MIB = 64;

  private static final Logger LOG = LoggerFactory.getLogger(FlightRecorder.class);
  private static final int MAX_WAITING_EVENTS = 50_000;

  /**
   * A file's size is known only after a flush, so a backlog is flushed in parts of this many
   * events.
   */
  private static final int EVENTS_PER_FLUSH = 64;

  private static final int RETRY_MS = 10_000;

  private final RecordFolder folder;
  private final boolean hasReceiver;
  private final BackgroundWriter background;
  private final LongSupplier steadyMs;
  private final WarningLog warnings;

  /** Each is a frame, an outcome or a burst in an open slot. */
  private final BlockingQueue<Record> events = new LinkedBlockingQueue<>(MAX_WAITING_EVENTS);

  private final AtomicLong dropped = new AtomicLong();

  // One write at a time uses these and the folder.
  private @Nullable RecordWriter writer;
  private long retryMs = Long.MIN_VALUE;

  /**
   * Takes the folder, whose files stay within the limit together. The executor must run one task at
   * a time.
   */
  public FlightRecorder(
      Path path, long limitBytes, boolean hasReceiver, Executor thread, LongSupplier steadyMs)
      throws IOException {
    folder = new RecordFolder(path, limitBytes);
    this.hasReceiver = hasReceiver;
    background = new BackgroundWriter(thread, this::pauseAfter);
    this.steadyMs = steadyMs;
    warnings = new WarningLog(LOG::warn, steadyMs);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failure is logged and counted.
  public void decided(Frame frame) {
    enqueue(frame);
    background.submit(this::writeWaiting);
  }

  /** An outcome is written with the next frame. */
  @Override
  public void reported(Outcome outcome) {
    enqueue(outcome);
  }

  @Override
  public void heard(OpenBurst burst) {
    enqueue(burst);
  }

  /** Returns what to tell the operator while events are being lost. Any thread may call it. */
  public Optional<String> problem() {
    return dropped.get() > 0
        ? Optional.of("The flight record can't be written, and the log says why.")
        : Optional.empty();
  }

  /** Writes what is waiting and frees the folder, unless the disk has stalled. */
  @Override
  public void close() {
    try (folder) {
      if (!background.awaitIdle()) {
        LOG.warn("the flight record was still being written to {}", folder);
        return;
      }
      try (Closeable file = this::closeFile) {
        writeWaiting();
      } finally {
        retryMs = Long.MAX_VALUE;
      }
    } catch (IOException e) {
      LOG.warn("can't finish the flight record in {}: {}", folder, Text.reason(e));
    }
  }

  private void enqueue(Record event) {
    if (!events.offer(event)) {
      dropped.incrementAndGet();
      warnings.warn("the flight record has a hole, because its disk is too slow", folder);
    }
  }

  private void writeWaiting() throws IOException {
    for (List<Record> batch = new ArrayList<>();
        events.drainTo(batch, EVENTS_PER_FLUSH) > 0;
        batch.clear()) {
      int lost = batch.size();
      try {
        if (steadyMs.getAsLong() >= retryMs) {
          write(batch);
          lost = 0;
        }
      } finally {
        dropped.addAndGet(lost);
      }
    }
  }

  private void pauseAfter(Exception fault) {
    warnings.warn(
        "can't write the flight record, and will go on without",
        folder + ": " + Text.reason(fault));
    retryMs = steadyMs.getAsLong() + RETRY_MS;
    try {
      closeFile();
    } catch (IOException | RuntimeException again) {
      // What was flushed before can still be read.
    }
  }

  private void write(List<Record> batch) throws IOException {
    for (Record event : batch) {
      if (event instanceof Frame frame) {
        writerFor(frame).add(frame);
      } else if (event instanceof Outcome outcome && writer != null) {
        writer.add(outcome);
      } else if (event instanceof OpenBurst burst && writer != null) {
        writer.add(burst);
      }
    }
    if (writer != null) {
      long missing = dropped.get();
      if (missing > 0) {
        writer.addDropped(missing);
      }
      writer.flush();
      dropped.addAndGet(-missing);
      folder.prune(writer.bytes());
    }
  }

  private RecordWriter writerFor(Frame frame) throws IOException {
    if (writer == null || !writer.canAppend(frame, folder.fileBytes())) {
      closeFile();
      Path path = folder.next();
      folder.prune(0);
      writer = new RecordWriter(path, frame, hasReceiver);
    }
    return writer;
  }

  private void closeFile() throws IOException {
    RecordWriter open = writer;
    writer = null;
    if (open != null) {
      open.close();
    }
  }
}
