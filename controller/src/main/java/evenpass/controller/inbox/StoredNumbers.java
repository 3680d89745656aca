package evenpass.controller.inbox;

import evenpass.common.wire.Receipt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The numbers of the messages that need not be stored again, by queue. An agent says below which
 * number it is done, so this is a few ranges however many messages there have been. Any thread may
 * call it.
 */
public final class StoredNumbers {
  /** An agent begins a new queue at each start, and may come back to one that has messages left. */
  private static final int QUEUES_KEPT = 4;

  /** This many older queues are remembered too, in the whole fleet together. */
  private static final int QUEUES_SHARED = 32_768;

  /**
   * For each terminal and queue, a map from each range's first number to its end. A terminal's
   * queues are in the order of their last use.
   */
  private final Map<String, Map<Long, NavigableMap<Long, Long>>> ranges = new HashMap<>();

  /** The ranges of the queues that are no longer among their terminal's latest, oldest first. */
  private final Map<QueueId, NavigableMap<Long, Long>> earlier = new LinkedHashMap<>();

  private final int queuesKept;
  private final int queuesShared;

  public StoredNumbers() {
    this(QUEUES_KEPT, QUEUES_SHARED);
  }

  /** Makes one that remembers so many of each terminal's queues, and so many more in all. */
  public StoredNumbers(int queuesKept, int queuesShared) {
    this.queuesShared = queuesShared;
    this.queuesKept = queuesKept;
  }

  public synchronized void add(WholeMessage message) {
    add(message.queue(), new Receipt.NumberRange(0, message.lowestNumber()));
    add(message.queue(), new Receipt.NumberRange(message.number(), 1));
  }

  synchronized void add(QueueId queue, Receipt.NumberRange range) {
    Map<Long, NavigableMap<Long, Long>> queues =
        ranges.computeIfAbsent(queue.terminal(), terminal -> new LinkedHashMap<>());
    NavigableMap<Long, Long> known =
        queues.containsKey(queue.id()) ? queues.remove(queue.id()) : earlier.remove(queue);
    NavigableMap<Long, Long> ends = Objects.requireNonNullElseGet(known, TreeMap::new);
    queues.put(queue.id(), ends);
    if (queues.size() > queuesKept) {
      long oldest = queues.keySet().iterator().next();
      earlier.put(new QueueId(queue.terminal(), oldest), queues.remove(oldest));
    }
    if (earlier.size() > queuesShared) {
      earlier.remove(earlier.keySet().iterator().next());
    }
    if (range.count() > 0) {
      merge(ends, range.first(), range.first() + range.count());
    }
  }

  public synchronized boolean contains(QueueId queue, long number) {
    Map.Entry<Long, Long> range = endsOf(queue).floorEntry(number);
    return range != null && number < range.getValue();
  }

  /** Returns the ranges in rising order. */
  synchronized List<Receipt.NumberRange> of(QueueId queue) {
    return endsOf(queue).entrySet().stream().map(StoredNumbers::range).toList();
  }

  /** Returns each range that holds one of these numbers, in their order. */
  synchronized List<Receipt.NumberRange> around(QueueId queue, List<Long> numbers) {
    return numbers.stream()
        .filter(number -> contains(queue, number))
        .map(endsOf(queue)::floorEntry)
        .map(StoredNumbers::range)
        .distinct()
        .toList();
  }

  /** Returns each terminal's queues from the oldest to the latest. */
  synchronized List<QueueId> queues() {
    List<QueueId> all = new ArrayList<>(earlier.keySet());
    ranges.forEach(
        (terminal, queues) -> queues.keySet().forEach(id -> all.add(new QueueId(terminal, id))));
    return all;
  }

  private NavigableMap<Long, Long> endsOf(QueueId queue) {
    return ranges
        .getOrDefault(queue.terminal(), Map.of())
        .getOrDefault(queue.id(), earlier.getOrDefault(queue, Collections.emptyNavigableMap()));
  }

  private static Receipt.NumberRange range(Map.Entry<Long, Long> firstAndEnd) {
    return new Receipt.NumberRange(
        firstAndEnd.getKey(), firstAndEnd.getValue() - firstAndEnd.getKey());
  }

  private static void merge(NavigableMap<Long, Long> ends, long first, long end) {
    Map.Entry<Long, Long> before = ends.floorEntry(first);
    long mergedFirst = before != null && before.getValue() >= first ? before.getKey() : first;
    NavigableMap<Long, Long> touched = ends.subMap(mergedFirst, true, end, true);
    long mergedEnd = touched.isEmpty() ? end : Math.max(end, touched.lastEntry().getValue());
    touched.clear();
    ends.put(mergedFirst, mergedEnd);
  }
}
