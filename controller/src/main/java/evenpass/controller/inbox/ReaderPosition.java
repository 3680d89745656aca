package evenpass.controller.inbox;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** How far one reader has come in the journal. It may be handed messages ahead of that. */
final class ReaderPosition {
  /** The offset after each message that was handed out and is not confirmed, oldest first. */
  private final Deque<Long> handedOut = new ArrayDeque<>();

  private long confirmed;
  private long waiting;

  ReaderPosition(long confirmed) {
    this.confirmed = confirmed;
  }

  /** Returns the offset before which the reader has had every message. */
  long confirmed() {
    return confirmed;
  }

  /** Returns the offset from which the next message is handed out. */
  long next() {
    return handedOut.isEmpty() ? confirmed : handedOut.getLast();
  }

  /** Returns how many messages are not confirmed. */
  long waiting() {
    return waiting;
  }

  void setWaiting(long messages) {
    waiting = messages;
  }

  void handOut(long end) {
    handedOut.add(end);
  }

  void confirmOldest() {
    confirmed = handedOut.remove();
    waiting = Math.max(0, waiting - 1);
  }

  void confirmAllBefore(long offset) {
    confirmed = offset;
    waiting = 0;
  }

  /** Returns every offset that it holds. */
  List<Long> offsets() {
    List<Long> offsets = new ArrayList<>(handedOut);
    offsets.add(confirmed);
    return offsets;
  }

  /** Follows its messages to their places in a journal that was rewritten. */
  void move(LongUnaryOperator newOffset) {
    confirmed = newOffset.applyAsLong(confirmed);
    for (int left = handedOut.size(); left > 0; left--) {
      handedOut.add(newOffset.applyAsLong(handedOut.remove()));
    }
  }
}
