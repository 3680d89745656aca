package evenpass.controller.inbox;

import evenpass.common.burst.Fragment;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Loop;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.receiver.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts the terminals' messages together from their bursts, has them stored, and makes the receipts.
 * A burst counts as accounted for only once its messages are in the inbox, so no receipt says more
 * than the disk holds. Any thread may call it, and none waits for the disk.
 */
public final class MessageIntake {
  private static final Logger LOG = LoggerFactory.getLogger(MessageIntake.class);
  private static final int RETRY_MS = 1000;

  /** A disk that is this far behind counts as full. */
  private static final int MAX_UNSTORED_BYTES = 16 << 20;

  /** A receipt of this many ranges and as many parts still fits one datagram. */
  private static final int MAX_RANGES = 32;

  /**
   * A burst that is not accounted for yet.
   *
   * @param numbers those of all its fragments, the repeated ones too
   * @param messages those that it made whole
   */
  private record Received(
      QueueId queue, long slot, List<Long> numbers, List<WholeMessage> messages) {}

  /**
   * How far a terminal's bursts are accounted for.
   *
   * @param latestNumbers one from each range of stored numbers that its latest bursts had a part in
   */
  private record Accounted(long throughSlot, List<Long> latestNumbers) {
    static final Accounted NOTHING = new Accounted(0, List.of());
  }

  private final Inbox inbox;
  private final BurstReader bursts;
  private final Loop loop;
  private final Executor disk;
  private final WarningLog warnings;
  private final Reassembly reassembly = new Reassembly();
  private final List<Received> unstored = new ArrayList<>();
  private final Map<String, Accounted> accounted = new HashMap<>();
  private volatile Consumer<String> onReceiptChanged = terminal -> {};
  private long unstoredBytes;
  private boolean isFailing;
  private long storedMessages;

  /**
   * Makes an intake.
   *
   * @param ring null if bursts have no tags, or the link checks them
   * @param disk has one thread, and may drop a task when it is given another
   */
  public MessageIntake(Inbox inbox, @Nullable KeyRing ring, Loop loop, Executor disk) {
    this.inbox = inbox;

    this.loop = loop;
    this.disk = disk;
    warnings = WarningLog.forRoster(LOG::warn, loop::steadyMs);
    bursts = new BurstReader(ring, loop::steadyMs, warnings);
  }

  /** Sets who is told, on the loop, that a terminal's receipt has changed. */
  public void onReceiptChanged(Consumer<String> listener) {
    onReceiptChanged = listener;
  }

  /** Notes a grant. The bytes of any other burst are ignored, and so are those of a repeat. */
  public synchronized void expect(String terminal, QueueStatus queue, long slot, int slotMs) {
    bursts.expect(terminal, queue, slot, slotMs);
  }

  /** Takes what became of a burst, and its bytes if it was decoded. */
  public void take(Outcome outcome, byte[] payload) {
    if (receive(outcome, payload)) {
      disk.execute(this::storeAll);
    }
  }

  /** Takes the messages of a burst whose link has checked who sent it, granted or not. */
  public void takeChecked(
      String terminal, QueueStatus queue, long slot, int slotMs, byte[] messages) {
    expect(terminal, queue, slot, slotMs);
    take(new Outcome(slot, terminal, messages.length > 0, OptionalDouble.empty()), messages);
  }

  /** Returns what is held of a terminal's queue, or null while no messages are taken. */
  public synchronized @Nullable Receipt receipt(String terminal, QueueStatus status) {
    if (!isTakingMessages()) {
      return null;
    }
    QueueId queue = new QueueId(terminal, status.id());
    reassembly.dropBelow(queue, status.lowestNumber());
    Accounted done = accounted.getOrDefault(terminal, Accounted.NOTHING);
    // The disk's thread may add to the numbers meanwhile, which only acknowledges more. A receipt
    // has room for few ranges, so the latest come first. Otherwise an agent would repeat for ever
    // the messages in the ranges that don't fit.
    List<Receipt.NumberRange> latest = inbox.numbers().around(queue, done.latestNumbers());
    List<Receipt.NumberRange> ranges =
        Stream.concat(latest.stream(), inbox.numbers().of(queue).stream())
            .distinct()
            .filter(range -> range.first() + range.count() > status.lowestNumber())
            .limit(MAX_RANGES)
            .toList();
    Stream<Receipt.Part> parts =
        Stream.concat(reassembly.parts(queue, MAX_RANGES).stream(), awaitingDisk(queue));
    return new Receipt(done.throughSlot(), ranges, parts.limit(MAX_RANGES).toList());
  }

  public synchronized boolean isTakingMessages() {
    return !isFailing && unstoredBytes < MAX_UNSTORED_BYTES && !bursts.isPaused();
  }

  /** Returns how many of a terminal's last decoded bursts had bytes that could not be read. */
  public int droppedInARow(String terminal) {
    return bursts.droppedInARow(terminal);
  }

  /** Returns how many messages have been stored since the start. */
  public synchronized long storedMessages() {
    return storedMessages;
  }

  /**
   * Returns the whole messages that wait for the disk. They have left the reassembly, so without
   * these their agent would take their fragments for lost.
   */
  private Stream<Receipt.Part> awaitingDisk(QueueId queue) {
    return unstored.stream()
        .filter(burst -> burst.queue().equals(queue))
        .flatMap(burst -> burst.messages().stream())
        .map(message -> new Receipt.Part(message.number(), 0, message.data().length));
  }

  /** Returns whether there is now something for the disk to do. */
  private synchronized boolean receive(Outcome outcome, byte[] payload) {
    BurstReader.Expected burst = bursts.takeExpected(outcome);
    if (burst == null || unstoredBytes >= MAX_UNSTORED_BYTES) {
      return false;
    }
    QueueId queue = burst.queue();
    List<Fragment> fragments = outcome.decoded() ? bursts.read(burst, payload) : List.of();
    List<WholeMessage> whole = new ArrayList<>();
    for (Fragment fragment : fragments) {
      long number = fragment.number();
      if (number >= burst.lowestNumber() && !inbox.numbers().contains(queue, number)) {
        reassembly
            .add(queue, fragment)
            .map(data -> new WholeMessage(queue, number, burst.lowestNumber(), loop.wallMs(), data))
            .ifPresent(whole::add);
      }
    }
    List<Long> numbers = fragments.stream().map(Fragment::number).toList();
    Received received = new Received(queue, outcome.slot(), numbers, whole);
    unstored.add(received);
    unstoredBytes += heapBytes(received);
    return !isFailing;
  }

  private void storeAll() {
    List<Received> batch;
    synchronized (this) {
      batch = List.copyOf(unstored);
    }
    // A message that was sent again while it waited for the disk is in the list twice.
    Set<MessageKey> seen = new HashSet<>();
    List<WholeMessage> messages =
        batch.stream()
            .flatMap(burst -> burst.messages().stream())
            .filter(message -> !inbox.has(message.key()) && seen.add(message.key()))
            .toList();
    try {
      if (!messages.isEmpty()) {
        inbox.store(messages);
      }
    } catch (IOException e) {
      warnings.warn("acknowledging nothing, since messages can't be stored", e);
      synchronized (this) {
        isFailing = true;
      }
      loop.after(RETRY_MS, () -> disk.execute(this::storeAll));
      return;
    }
    if (accountFor(batch, messages.size())) {
      disk.execute(this::storeAll);
    }
    List<String> terminals = batch.stream().map(one -> one.queue().terminal()).distinct().toList();
    loop.execute(() -> terminals.forEach(onReceiptChanged));
  }

  /** Returns whether more has arrived meanwhile. */
  private synchronized boolean accountFor(List<Received> batch, int messages) {
    batch.stream()
        .collect(Collectors.groupingBy(Received::queue, LinkedHashMap::new, Collectors.toList()))
        .forEach(this::noteLatest);
    unstoredBytes -= batch.stream().mapToLong(MessageIntake::heapBytes).sum();
    unstored.subList(0, batch.size()).clear();
    storedMessages += messages;
    isFailing = false;
    return !unstored.isEmpty();
  }

  private void noteLatest(QueueId queue, List<Received> latest) {
    List<Long> numbers = new ArrayList<>();
    latest.forEach(burst -> numbers.addAll(burst.numbers()));
    numbers.addAll(accounted.getOrDefault(queue.terminal(), Accounted.NOTHING).latestNumbers());
    List<Receipt.NumberRange> ranges = inbox.numbers().around(queue, numbers);
    List<Long> firsts = ranges.stream().limit(MAX_RANGES).map(Receipt.NumberRange::first).toList();
    accounted.put(queue.terminal(), new Accounted(latest.get(latest.size() - 1).slot(), firsts));
  }

  private static long heapBytes(Received burst) {
    return 64
        + 24L * burst.numbers().size()
        + burst.messages().stream().mapToLong(message -> 64 + message.data().length).sum();
  }
}
