package evenpass.controller.ground;

import evenpass.controller.ground.Transfer.State;
import evenpass.controller.inbox.GroundQueue;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The oldest messages of one reader, which are underway together and may end in any order. The rest
 * wait on the disk, so a backlog takes no memory.
 */
final class ReaderWindow {
  private static final int MAX_MESSAGES = 500;
  private static final int MAX_BYTES = 1 << 20;

  /** Takes a message whose step has ended. The reader goes on only once this has returned. */
  interface EndHandler {
    void take(Transfer transfer) throws IOException;
  }

  private final GroundQueue stored;
  private final String reader;
  private final Runnable onEnd;
  private final Deque<Transfer> transfers = new ArrayDeque<>();
  private long bytes;

  ReaderWindow(GroundQueue stored, String reader, Runnable onEnd) {
    this.stored = stored;
    this.reader = reader;
    this.onEnd = onEnd;
  }

  /** Confirms the oldest messages, as far as they have ended. */
  void confirm(EndHandler handler) throws IOException {
    while (!transfers.isEmpty() && transfers.element().state() != State.UNDERWAY) {
      handler.take(transfers.element());
      stored.confirm(reader);
      bytes -= transfers.remove().payload().length;
    }
  }

  /** Begins the step for further messages, while there is room. */
  void fill(Consumer<Transfer> step) throws IOException {
    while (transfers.size() < MAX_MESSAGES && bytes < MAX_BYTES) {
      Optional<WholeMessage> next = stored.next(reader);
      if (next.isEmpty()) {
        return;
      }
      Transfer transfer = new Transfer(next.get(), onEnd);
      transfers.add(transfer);
      bytes += transfer.payload().length;
      step.accept(transfer);
    }
  }

  void clear() {
    transfers.clear();
    bytes = 0;
  }
}
