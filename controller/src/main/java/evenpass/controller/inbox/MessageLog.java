package evenpass.controller.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import evenpass.controller.inbox.JournalRecord.EarlierNumbers;
import evenpass.controller.inbox.JournalRecord.ReaderOffset;
import evenpass.controller.storage.DiskTask;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the records of the journal mean: the messages, their numbers, and each reader's position
 * among them. One thread at a time may use it.
 */
final class MessageLog implements Closeable {
  /** The size of a record of earlier numbers, apart from its terminal's id. */
  private static final int RANGE_BYTES = 35;

  /** A message, and the offset after it. */
  record MessageAt(WholeMessage message, long end) {}

  private final StoredNumbers numbers;
  private final Map<String, ReaderPosition> readers = new HashMap<>();
  private final Journal journal;

  /** Whether the journal may lack a reader, or its latest position. */
  private boolean arePositionsUnsaved;

  private long endOfNumbers;
  private long endOfMessages;
  private long numbersBytes;

  /** Reads the journal into the numbers, and changes nothing on the disk. */
  MessageLog(Path path, StoredNumbers numbers) throws IOException {
    this.numbers = numbers;
    journal = new Journal(path, this::replay);
  }

  long size() {
    return journal.size();
  }

  /** Returns the offset from which on there are only messages and positions. */
  long endOfNumbers() {
    return endOfNumbers;
  }

  long endOfMessages() {
    return endOfMessages;
  }

  /** Returns an upper bound on the room that the stored numbers take in a rewritten journal. */
  long numbersBytes() {
    return numbersBytes;
  }

  boolean isIntact() throws IOException {
    return journal.isIntact();
  }

  Set<String> readers() {
    return Set.copyOf(readers.keySet());
  }

  ReaderPosition position(String reader) {
    return requireNonNull(readers.get(reader), reader);
  }

  /** Returns the offset before which no reader needs a message. */
  long firstNeeded() {
    return readers.values().stream().mapToLong(ReaderPosition::confirmed).min().orElseThrow();
  }

  /** Adds a reader, which the next write makes known to the journal. */
  void addReader(String reader, long offset) throws IOException {
    ReaderPosition position = new ReaderPosition(offset);
    count(position);
    readers.put(reader, position);
    arePositionsUnsaved = true;
  }

  /** The journal forgets the reader only when it is rewritten. */
  void removeReader(String reader) {
    readers.remove(reader);
  }

  /** Works out how many messages wait for each reader. */
  void countWaiting() throws IOException {
    for (ReaderPosition position : readers.values()) {
      count(position);
    }
  }

  /** Returns the first message from an offset on, or null if there is none. */
  @Nullable MessageAt after(long offset) throws IOException {
    for (long at = offset; at < endOfMessages; ) {
      Journal.Positioned next = journal.next(at);
      if (next == null) {
        break;
      }
      at = next.end();
      if (next.record() instanceof JournalRecord.Stored stored) {
        return new MessageAt(stored.message(), at);
      }
    }
    return null;
  }

  /**
   * Appends all of these or none, and returns once they are on the disk. If the commit then fails,
   * they are taken out again.
   */
  void append(List<WholeMessage> messages, DiskTask commit) throws IOException {
    long before = journal.size();
    try {
      journal.append(positionRecords(arePositionsUnsaved ? readers() : Set.of()));
      journal.append(messages.stream().map(JournalRecord.Stored::new).toList());
      journal.sync();
      commit.run();
    } catch (IOException e) {
      journal.truncate(before);
      throw e;
    }
    arePositionsUnsaved = false;
    endOfMessages = journal.size();
    messages.forEach(this::addNumber);
    readers.values().forEach(reader -> reader.setWaiting(reader.waiting() + messages.size()));
  }

  /**
   * Writes a reader's position. If that fails the next append writes it, and a crash before then
   * only makes the reader get some messages again.
   */
  void savePosition(String reader) {
    if (position(reader).confirmed() >= endOfMessages) {
      position(reader).setWaiting(0); // A message that was damaged meanwhile is never confirmed.
    }
    try {
      journal.append(positionRecords(Set.of(reader)));
    } catch (IOException e) {
      arePositionsUnsaved = true;
    }
  }

  /** Replaces the journal with one that has only the messages from an offset on. */
  void rewrite(long keepFrom) throws IOException {
    boolean mayLackMessages = !journal.isIntact();
    ShortenedCopy copy = new ShortenedCopy(keepFrom);
    journal.rewrite(copy);
    readers.values().forEach(reader -> reader.move(copy::newOffset));
    arePositionsUnsaved = false;
    endOfNumbers = copy.start;
    endOfMessages = copy.end;
    numbersBytes = copy.start;
    journal.sync();
    if (mayLackMessages) {
      countWaiting();
    }
  }

  @Override
  public void close() throws IOException {
    try (journal) {
      journal.sync();
    }
  }

  private void replay(Journal.Positioned next) {
    if (next.record() instanceof JournalRecord.Stored stored) {
      addNumber(stored.message());
      endOfMessages = next.end();
    } else if (next.record() instanceof ReaderOffset read) {
      readers.put(read.reader(), new ReaderPosition(read.offset()));
    } else if (next.record() instanceof EarlierNumbers earlier) {
      numbers.add(earlier.queue(), earlier.range());
      endOfNumbers = next.end();
      numbersBytes = next.end();
    }
  }

  /**
   * A message that doesn't follow a stored one can add two ranges: its own number, and the numbers
   * below its agent's lowest.
   */
  private void addNumber(WholeMessage message) {
    if (!numbers.contains(message.queue(), message.number() - 1)) {
      numbersBytes += 2L * (RANGE_BYTES + message.queue().terminal().getBytes(UTF_8).length);
    }
    numbers.add(message);
  }

  private void count(ReaderPosition position) throws IOException {
    long waiting = 0;
    for (MessageAt next = after(position.confirmed()); next != null; next = after(next.end())) {
      waiting++;
    }
    position.setWaiting(waiting);
  }

  private List<ReaderOffset> positionRecords(Set<String> names) {
    return names.stream().map(name -> new ReaderOffset(name, position(name).confirmed())).toList();
  }

  /**
   * Writes the numbers, the messages that are kept and the positions, and notes the new offsets.
   */
  private final class ShortenedCopy implements Journal.Content {
    private final long keepFrom;
    private final Map<Long, Long> moved = new HashMap<>();
    private long start;
    private long end;

    ShortenedCopy(long keepFrom) {
      this.keepFrom = keepFrom;
    }

    long newOffset(long old) {
      return moved.getOrDefault(old, end);
    }

    @Override
    public void appendTo(Journal draft) throws IOException {
      List<EarlierNumbers> ranges = new ArrayList<>();
      for (QueueId queue : numbers.queues()) {
        numbers.of(queue).forEach(range -> ranges.add(new EarlierNumbers(queue, range)));
      }
      draft.append(ranges);
      start = draft.size();
      NavigableSet<Long> offsets = new TreeSet<>();
      readers.values().forEach(reader -> offsets.addAll(reader.offsets()));
      for (MessageAt next = after(keepFrom); next != null; next = after(next.end())) {
        while (!offsets.isEmpty() && offsets.first() < next.end()) {
          moved.put(offsets.pollFirst(), draft.size());
        }
        draft.append(List.of(new JournalRecord.Stored(next.message())));
      }
      end = draft.size();
      draft.append(
          readers().stream()
              .map(name -> new ReaderOffset(name, newOffset(position(name).confirmed())))
              .toList());
    }
  }
}
