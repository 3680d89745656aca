package evenpass.controller.inbox;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Backoff;
import evenpass.common.time.Daemons;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands the inbox's messages to a program's handler, in their order and on a thread of its own. */
public final class MessageForwarder implements MessageReader {
  private static final Logger LOG = LoggerFactory.getLogger(MessageForwarder.class);
  private static final int CLOSE_WAIT_MS = 2000;

  private final FolderInbox inbox;
  private final String name;
  private final Consumer<WholeMessage> handler;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final Thread thread;

  /** Held while a message is handed over, so that closing doesn't cut that off needlessly. */
  private final Semaphore handingOver = new Semaphore(1, /* fair= */ true);

  /** The handler returns once it has a message for good, or is offered the same one again. */
  public MessageForwarder(FolderInbox inbox, String name, Consumer<WholeMessage> handler) {
    this.inbox = inbox;
    this.name = name;
    this.handler = handler;
    thread = Daemons.start("evenpass-messages-" + name, this::forwardAll);
  }

  @Override
  public void close() {
    try {
      if (!handingOver.tryAcquire(CLOSE_WAIT_MS, TimeUnit.MILLISECONDS)) {
        LOG.warn("the {} is still taking a message, and will be given it again", name);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      thread.interrupt();
    }
  }

  private void forwardAll() {
    Backoff backoff = new Backoff();
    WholeMessage next = null;
    try {
      while (true) {
        try {
          next = next == null ? inbox.awaitNext(name) : next;
          forward(next);
          next = null;
        } catch (IOException | RuntimeException e) {
          warnings.warn("messages wait in the inbox for the " + name, e);
          Thread.sleep(backoff.afterFault(TimeUnit.NANOSECONDS.toMillis(System.nanoTime())));
        }
      }
    } catch (InterruptedException e) {
      // Only closing interrupts this thread.
    }
  }

  private void forward(WholeMessage message) throws InterruptedException {
    handingOver.acquire();
    try {
      handler.accept(message);
      inbox.confirm(name);
    } finally {
      handingOver.release();
    }
  }
}
