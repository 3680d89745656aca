package evenpass.agent.queue;

import evenpass.common.burst.BurstFormat;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is still to be sent of the waiting messages, while one queue id has its turn. Each piece of
 * a message counts with its header.
 *
 * @param messages the waiting messages that were measured
 * @param turnBytes the part of the bytes that has that queue id
 * @param turnHasMessages whether any message with that id waits, sent or not
 * @param firstOther the first message with another queue id, if there is one
 */
record Unsent(
    List<QueuedMessage> messages,
    long bytes,
    long urgentBytes,
    long expiresMs,
    long turnBytes,
    boolean turnHasMessages,
    @Nullable QueuedMessage firstOther) {
  /** Measures the messages, given the bytes that have been sent of those with this queue id. */
  static Unsent measure(List<QueuedMessage> messages, long queueId, Map<Long, BitSet> sent) {
    long bytes = 0;
    long urgentBytes = 0;
    long expiresMs = NewMessage.NEVER;
    long turnBytes = 0;
    boolean turnHasMessages = false;
    QueuedMessage firstOther = null;
    for (QueuedMessage message : messages) {
      boolean hasTurn = message.queueId() == queueId;
      turnHasMessages |= hasTurn;
      firstOther = firstOther == null && !hasTurn ? message : firstOther;
      BitSet done = hasTurn ? sent.get(message.number()) : null;
      int doneBytes = done == null ? 0 : done.get(0, units(message)).cardinality();
      if (doneBytes < units(message)) {
        int rest = BurstFormat.FRAGMENT_HEADER_BYTES + units(message) - doneBytes;
        bytes += rest;
        urgentBytes += message.isUrgent() ? rest : 0;
        turnBytes += hasTurn ? rest : 0;
        expiresMs = Math.min(expiresMs, message.expiresMs());
      }
    }
    return new Unsent(
        messages, bytes, urgentBytes, expiresMs, turnBytes, turnHasMessages, firstOther);
  }

  /** An empty message counts as one byte, so that it too is either sent or not. */
  static int units(QueuedMessage message) {
    return Math.max(1, message.length());
  }
}
