package evenpass.agent.queue;

import evenpass.common.burst.BurstFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for their acknowledgement. Any thread may call it, and only one that adds
 * waits for the disk.
 *
 * <p>A full queue takes no more, and never drops a message to make room. The last tenth is kept for
 * urgent messages.
 */
public final class MessageQueue {
  public static final long DEFAULT_LIMIT_BYTES = 16L << 20;

  /** Each takes about 200 bytes of the heap. */
  public static final int MAX_MESSAGES = 10_000;

  private static final double ORDINARY_SHARE = 0.9;

  private final MessageStore store;
  private final long limitBytes;
  private final long id;

  /** Held while messages are stored, so that they join the queue in the order of their numbers. */
  private final Object adding = new Object();

  private final Map<Long, NavigableMap<Long, QueuedMessage>> byQueueAndNumber = new HashMap<>();

  /** Numbers go on from those of earlier starts, so that a lower one is an older message. */
  private long nextNumber;

  private int count;
  private long bytes;
  private @Nullable List<QueuedMessage> inOrder;
  private volatile Runnable onAdded = () -> {};

  public MessageQueue(MessageStore store, long limitBytes) throws IOException {
    this.store = store;
    this.limitBytes = limitBytes;
    MessageStore.Contents contents = store.load();
    id = contents.newQueueId();
    insert(contents.messages());
  }

  /** Returns the queue id of the messages that are added now. */
  public long id() {
    return id;
  }

  /** Sets what the adding thread runs after each addition. */
  public void onAdded(Runnable listener) {
    onAdded = listener;
  }

  /** Adds a message, if need be in place of expired ones, and tells whether there was room. */
  public boolean offer(NewMessage message, long wallMs) throws IOException {
    List<NewMessage> one = List.of(message);
    return add(one) > 0 || (removeExpired(wallMs) > 0 && add(one) > 0);
  }

  /** Adds messages up to the first that finds no room, and returns how many it added. */
  public int add(List<NewMessage> messages) throws IOException {
    List<QueuedMessage> admitted;
    synchronized (adding) {
      admitted = admit(messages);
      if (admitted.isEmpty()) {
        return 0;
      }
      store.add(admitted.get(0).id(), messages.subList(0, admitted.size()));
      insert(admitted);
    }
    onAdded.run();
    return admitted.size();
  }

  /** Returns the messages in their order of sending, as the same list until they change. */
  public synchronized List<QueuedMessage> messages() {
    if (inOrder == null) {
      inOrder =
          byQueueAndNumber.values().stream().flatMap(m -> m.values().stream()).sorted().toList();
    }
    return inOrder;
  }

  /** Removes the messages that have expired, and returns how many they were. */
  public int removeExpired(long wallMs) {
    return removeIf(message -> message.expiresMs() <= wallMs);
  }

  /** Gives each message the time that it had left before the clock was set forward by this much. */
  synchronized void postponeExpiry(long ms) {
    for (Map<Long, QueuedMessage> byNumber : byQueueAndNumber.values()) {
      byNumber.replaceAll((number, message) -> message.postponedBy(ms));
    }
    inOrder = null;
  }

  /** Returns the number below which no message with this queue id waits, or ever will. */
  synchronized long lowestNumber(long queueId) {
    NavigableMap<Long, QueuedMessage> byNumber = byQueueAndNumber.get(queueId);
    return byNumber == null ? nextNumber : byNumber.firstKey();
  }

  /** Returns a message's bytes, or nothing if they are lost for good. */
  Optional<byte[]> read(QueuedMessage message) throws IOException {
    return store.read(message.id());
  }

  int removeIf(Predicate<QueuedMessage> test) {
    List<MessageId> removed = new ArrayList<>();
    synchronized (this) {
      for (QueuedMessage message : messages()) {
        if (test.test(message)) {
          remove(message);
          removed.add(message.id());
        }
      }
    }
    if (!removed.isEmpty()) {
      store.remove(removed);
    }
    return removed.size();
  }

  private synchronized List<QueuedMessage> admit(List<NewMessage> messages) throws IOException {
    List<QueuedMessage> admitted = new ArrayList<>();
    long total = bytes;
    for (NewMessage message : messages) {
      double share = message.isUrgent() ? 1 : ORDINARY_SHARE;
      long number = nextNumber + admitted.size();
      int before = count + admitted.size();
      total += message.data().length;
      if (number >= BurstFormat.LAST_NUMBER) {
        throw new IOException(
            "the queue has used up its numbers; restart the agent when it is empty");
      }
      // An empty queue takes any message. Otherwise one above the limit would wait for ever.
      if ((before > 0 && (double) total > share * (double) limitBytes)
          || before >= share * MAX_MESSAGES
          || (double) (number - lowestNumber(id)) >= share * BurstFormat.NUMBER_WINDOW) {
        break;
      }
      admitted.add(message.queuedAs(new MessageId(id, number)));
    }
    return admitted;
  }

  private synchronized void insert(List<QueuedMessage> messages) {
    for (QueuedMessage message : messages) {
      byQueueAndNumber
          .computeIfAbsent(message.queueId(), any -> new TreeMap<>())
          .put(message.number(), message);
      count++;
      bytes += message.length();
      nextNumber = Math.max(nextNumber, message.number() + 1);
    }
    inOrder = null;
  }

  private void remove(QueuedMessage message) {
    byQueueAndNumber.computeIfPresent(
        message.queueId(),
        (queueId, byNumber) -> {
          byNumber.remove(message.number());
          return byNumber.isEmpty() ? null : byNumber;
        });
    count--;
    bytes -= message.length();
    inOrder = null;
  }
}
