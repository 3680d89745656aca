package evenpass.controller.inbox;

import evenpass.common.burst.Fragment;
import evenpass.common.wire.Receipt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts messages together from their fragments, in any order. It holds them in memory, and drops the
 * least recently added to when it is full. Their agents then send them again.
 */
final class Reassembly {
  private static final int MAX_BYTES = 32 << 20;
  private static final int MAX_MESSAGES_OF_A_QUEUE = 64;

  /** About what an unfinished message takes of the heap beside its bytes. */
  private static final int BOOKKEEPING_BYTES = 256;

  private static final int UNKNOWN = -1;

  private static final class Unfinished {
    private final BitSet present = new BitSet();
    private byte[] data = new byte[0];
    private int length = UNKNOWN;

    boolean contradicts(Fragment fragment) {
      return fragment.isLast()
          ? fragment.end() < data.length || (length != UNKNOWN && fragment.end() != length)
          : length != UNKNOWN && fragment.end() >= length;
    }

    void add(Fragment fragment) {
      if (fragment.end() > data.length) {
        data = Arrays.copyOf(data, fragment.end());
      }
      System.arraycopy(fragment.data(), 0, data, fragment.offset(), fragment.data().length);
      present.set(fragment.offset(), fragment.end());
      length = fragment.isLast() ? fragment.end() : length;
    }

    int heapBytes() {
      return BOOKKEEPING_BYTES + data.length;
    }
  }

  /** Both the queues and their messages are in the order in which they were last added to. */
  private final Map<QueueId, Map<Long, Unfinished>> queues = new LinkedHashMap<>();

  private long heapBytes;

  /** Takes a fragment, and returns its message if that is now whole. */
  Optional<byte[]> add(QueueId queue, Fragment fragment) {
    Unfinished known = remove(queue, fragment.number());
    Unfinished message = known == null || known.contradicts(fragment) ? new Unfinished() : known;
    message.add(fragment);
    if (message.present.cardinality() == message.length) {
      return Optional.of(message.data);
    }
    Map<Long, Unfinished> own =
        Objects.requireNonNullElseGet(queues.remove(queue), LinkedHashMap::new);
    queues.put(queue, own);
    own.put(fragment.number(), message);
    heapBytes += message.heapBytes();
    if (own.size() > MAX_MESSAGES_OF_A_QUEUE) {
      remove(queue, own.keySet().iterator().next());
    }
    while (heapBytes > MAX_BYTES) {
      Map.Entry<QueueId, Map<Long, Unfinished>> oldest = queues.entrySet().iterator().next();
      remove(oldest.getKey(), oldest.getValue().keySet().iterator().next());
    }
    return Optional.empty();
  }

  /** Drops the messages below a number, which their agent has given up. */
  void dropBelow(QueueId queue, long number) {
    for (long held : List.copyOf(queues.getOrDefault(queue, Map.of()).keySet())) {
      if (held < number) {
        remove(queue, held);
      }
    }
  }

  /** Returns the first few runs of bytes that it holds, those of the latest message first. */
  List<Receipt.Part> parts(QueueId queue, int most) {
    List<Map.Entry<Long, Unfinished>> messages =
        new ArrayList<>(queues.getOrDefault(queue, Map.of()).entrySet());
    Collections.reverse(messages);
    List<Receipt.Part> parts = new ArrayList<>();
    for (Map.Entry<Long, Unfinished> message : messages) {
      BitSet present = message.getValue().present;
      for (int from = present.nextSetBit(0); from >= 0 && parts.size() < most; ) {
        int to = present.nextClearBit(from);
        parts.add(new Receipt.Part(message.getKey(), from, to - from));
        from = present.nextSetBit(to);
      }
    }
    return parts;
  }

  private @Nullable Unfinished remove(QueueId queue, long number) {
    Map<Long, Unfinished> own = queues.get(queue);
    Unfinished removed = own == null ? null : own.remove(number);
    if (own != null && removed != null) {
      heapBytes -= removed.heapBytes();
      if (own.isEmpty()) {
        queues.remove(queue);
      }
    }
    return removed;
  }
}
