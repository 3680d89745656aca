package evenpass.controller.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to the disk on another thread, so that a disk that is slow or full never holds up the
 * caller. At most one write waits, and a newer one replaces it, so a disk that hangs can't fill the
 * memory either. Any thread may call it.
 */
public final class BackgroundWriter {
  private static final int FINISH_WAIT_S = 5;

  private record Waiting(DiskTask write, CompletableFuture<Boolean> result) {}

  private final Executor thread;
  private final Consumer<Exception> onFailure;
  private @Nullable Waiting waiting;
  private volatile CompletableFuture<Boolean> latestResult =
      CompletableFuture.completedFuture(true);
  private volatile boolean isFailing;

  /** The executor must run one task at a time. Writers that share one wait for each other. */
  public BackgroundWriter(Executor thread, Consumer<Exception> onFailure) {
    this.thread = thread;
    this.onFailure = onFailure;
  }

  /**
   * Returns at once. A write must also do the work of an earlier one, which it replaces if that
   * still waits. The result tells whether this write, or the one that replaced it, succeeded.
   */
  public CompletableFuture<Boolean> submit(DiskTask write) {
    CompletableFuture<Boolean> result;
    synchronized (this) {
      if (waiting != null) {
        waiting = new Waiting(write, waiting.result());
        return waiting.result();
      }
      result = new CompletableFuture<>();
      waiting = new Waiting(write, result);
      latestResult = result;
    }
    thread.execute(this::runWaiting);
    return result;
  }

  /** Tells whether the last write that ended has failed. */
  public boolean isFailing() {
    return isFailing;
  }

  /** Waits a few seconds at most for the writes so far, and tells whether they have ended. */
  public boolean awaitIdle() {
    return latestResult
        .thenApply(succeeded -> true)
        .completeOnTimeout(false, FINISH_WAIT_S, TimeUnit.SECONDS)
        .join();
  }

  private void runWaiting() {
    Waiting next;
    synchronized (this) {
      next = requireNonNull(waiting);
      waiting = null;
    }
    try {
      next.write().run();
      isFailing = false;
    } catch (IOException | RuntimeException e) {
      isFailing = true;
      onFailure.accept(e);
    }
    next.result().complete(!isFailing);
  }
}
