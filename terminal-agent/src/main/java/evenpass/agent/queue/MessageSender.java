package evenpass.agent.queue;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.Fragment;
import evenpass.common.error.WarningLog;
import evenpass.common.message.GrantMessage;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Receipt.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Packs a queue's messages into bursts, and sends again what the controller's receipts don't show.
 * It keeps nothing on the disk, since the next receipt tells a new agent where things stand. One
 * thread owns it.
 *
 * <p>A status, a burst and a receipt are each about one queue id. So where messages from several
 * starts of the agent wait, their queue ids take turns.
 */
public final class MessageSender {
  /** A burst that no receipt accounts for this long after its slot ended counts as lost. */
  private static final int RECEIPT_WAIT_MS = 5000;

  /** After this many bursts, a queue id gives way to older messages even if its own go first. */
  private static final int TURN_BURSTS = 16;

  /** A burst that no receipt has accounted for yet. */
  private record Unconfirmed(long slot, int slotMs, List<Part> parts) {
    /** A slot that seems far ahead was granted before the clock stepped back, so it is past. */
    boolean isLost(long wallMs) {
      long aheadMs = slot * slotMs - wallMs;
      return aheadMs + slotMs + RECEIPT_WAIT_MS <= 0 || aheadMs > 2 * GrantMessage.HORIZON_MS;
    }
  }

  private final MessageQueue queue;
  private final WarningLog warnings;
  private final List<Unconfirmed> unconfirmed = new ArrayList<>();

  /** The parts of messages that the controller holds, by its last receipt. */
  private List<Part> held = List.of();

  private @Nullable Unsent backlog;

  /** The format of the queue id whose turn it is. */
  private BurstFormat format;

  private int burstsInTurn;

  /** Of the messages added since the agent's start, none from this number on has been sent. */
  private long unsentFrom;

  /** Set when older messages were given the turn, so that it is not taken back unused. */
  private boolean keepsTurnForOneBurst;

  /** Whether the last burst carried nothing of what waits, as when a file can't be read. */
  private boolean isStuck;

  /** Each burst ends with the check, which is a checksum if it is null. */
  public MessageSender(MessageQueue queue, @Nullable BurstCheck check, WarningLog warnings) {
    this.queue = queue;
    this.warnings = warnings;
    format =
        new BurstFormat(
            isEmpty() ? queue.id() : queue.messages().get(0).queueId(),
            check == null ? BurstCheck.CHECKSUM : check);
  }

  /**
   * Gives the turn to another queue id if that is due, and tells whether it did. No grant or
   * receipt from before may be used after that.
   */
  public boolean changeTurnIfDue() {
    Unsent now = backlog();
    QueuedMessage other = now.firstOther();
    if (other == null) {
      return false;
    }
    boolean isFirst = other.equals(now.messages().get(0));
    boolean isOverdue =
        burstsInTurn >= TURN_BURSTS
            && now.turnBytes() == 0
            && other.number() < queue.lowestNumber(format.queueId());
    if (now.turnHasMessages() && !isOverdue && !isStuck && (!isFirst || keepsTurnForOneBurst)) {
      return false;
    }
    startOver();
    format = new BurstFormat(other.queueId(), format.check());
    keepsTurnForOneBurst = !isFirst;
    return true;
  }

  /** Returns the size of one burst that would carry all that is still to be sent. */
  public long backlogBits() {
    return inOneBurstBits(backlog().bytes());
  }

  /** Returns the part of the backlog that can be sent in this turn. */
  public long turnBacklogBits() {
    return inOneBurstBits(backlog().turnBytes());
  }

  /** Returns what each burst spends on framing, if it holds a piece of one message. */
  public int overheadBits() {
    return Byte.SIZE * (format.headerBytes() + BurstFormat.FRAGMENT_HEADER_BYTES);
  }

  public QueueStatus status(long wallMs) {
    Unsent now = backlog();
    return new QueueStatus(
        format.queueId(),
        queue.lowestNumber(format.queueId()),
        overheadBits(),
        inOneBurstBits(now.urgentBytes()),
        now.expiresMs() == NewMessage.NEVER
            ? null
            : Math.max(0, Math.min(Integer.MAX_VALUE, (now.expiresMs() - wallMs) / 1000)),
        format.check().equals(BurstCheck.CHECKSUM));
  }

  public boolean isEmpty() {
    return queue.messages().isEmpty();
  }

  public boolean awaitsReceipt() {
    return !unconfirmed.isEmpty();
  }

  public void removeExpired(long wallMs) {
    if (backlog().expiresMs() <= wallMs) {
      warnings.warn("messages expired before they were sent", queue.removeExpired(wallMs));
    }
  }

  /** Sends again what has had no receipt by this time, which must be the controller's. */
  public void giveUpOnOverdueBursts(long nowMs) {
    giveUpOn(burst -> burst.isLost(nowMs));
  }

  public void giveUpOnBurst(long slot) {
    giveUpOn(burst -> burst.slot() == slot);
  }

  /** Takes note that the clock was set forward, which makes no message any older. */
  public void noteClockSetForward(long ms) {
    queue.postponeExpiry(ms);
  }

  /** Returns the bytes for a burst. They are none if even the header wouldn't fit. */
  public byte[] pack(long slot, int slotMs, int roomBytes) {
    if (roomBytes < format.headerBytes()) {
      return new byte[0];
    }
    List<Fragment> fragments = fill(roomBytes - format.headerBytes());
    burstsInTurn = Math.min(burstsInTurn + 1, TURN_BURSTS);
    keepsTurnForOneBurst = false;
    List<Part> parts =
        fragments.stream().map(f -> new Part(f.number(), f.offset(), f.data().length)).toList();
    unconfirmed.add(new Unconfirmed(slot, slotMs, parts));
    backlog = null;
    isStuck = fragments.isEmpty() && backlog().turnBytes() > 0;
    return format.write(fragments, slot * slotMs);
  }

  /** Removes the messages that a receipt acknowledges, and notes what it shows of the others. */
  public void take(Receipt receipt) {
    held = receipt.parts();
    unconfirmed.removeIf(burst -> burst.slot() <= receipt.throughSlot());
    backlog = null;
    queue.removeIf(message -> mayHaveArrived(message) && receipt.acknowledges(message.number()));
  }

  /** Forgets what was sent and what the controller holds, so that it is all sent again. */
  public void startOver() {
    held = List.of();
    unconfirmed.clear();
    burstsInTurn = 0;
    isStuck = false;
    keepsTurnForOneBurst = false;
    backlog = null;
  }

  private void giveUpOn(Predicate<Unconfirmed> isLost) {
    if (unconfirmed.removeIf(isLost)) {
      backlog = null;
    }
  }

  private List<Fragment> fill(int roomBytes) {
    Map<Long, BitSet> sent = sentBytes();
    List<Fragment> fragments = new ArrayList<>();
    int room = roomBytes;
    long windowEnd = queue.lowestNumber(format.queueId()) + BurstFormat.NUMBER_WINDOW;
    for (QueuedMessage message : queue.messages()) {
      if (!hasTurn(message)) {
        continue;
      }
      room -= BurstFormat.FRAGMENT_HEADER_BYTES;
      if (room < Math.min(1, message.length()) || fragments.size() == BurstFormat.MAX_FRAGMENTS) {
        break;
      }
      BitSet done = sent.getOrDefault(message.number(), new BitSet());
      int from = done.nextClearBit(0);
      // A burst's header has room for one offset.
      boolean offsetIsTaken = from > 0 && !fragments.isEmpty() && fragments.get(0).offset() > 0;
      Optional<byte[]> data =
          from >= Unsent.units(message) || offsetIsTaken || message.number() >= windowEnd
              ? Optional.empty()
              : read(message);
      if (data.isEmpty()) {
        room += BurstFormat.FRAGMENT_HEADER_BYTES;
        continue;
      }
      int next = done.nextSetBit(from);
      int to =
          Math.min(from + room, next < 0 ? message.length() : Math.min(next, message.length()));
      byte[] bytes = Arrays.copyOfRange(data.get(), from, to);
      Fragment fragment = new Fragment(message.number(), from, bytes, to == message.length());
      fragments.add(from > 0 ? 0 : fragments.size(), fragment);
      room -= to - from;
      unsentFrom = Math.max(unsentFrom, message.number() + 1);
    }
    return fragments;
  }

  private Optional<byte[]> read(QueuedMessage message) {
    try {
      Optional<byte[]> data = queue.read(message);
      if (data.isEmpty()) {
        queue.removeIf(message::equals);
      }
      return data;
    } catch (IOException e) {
      warnings.warn("can't read a message, and will try again", e);
      return Optional.empty();
    }
  }

  private Unsent backlog() {
    List<QueuedMessage> messages = queue.messages();
    if (backlog == null || !backlog.messages().equals(messages)) {
      backlog = Unsent.measure(messages, format.queueId(), sentBytes());
    }
    return backlog;
  }

  /**
   * A receipt can't acknowledge what was never sent. One that seems to was meant for an earlier
   * start of the agent, which had the same session number by chance.
   */
  private boolean mayHaveArrived(QueuedMessage message) {
    return hasTurn(message) && (message.queueId() != queue.id() || message.number() < unsentFrom);
  }

  private boolean hasTurn(QueuedMessage message) {
    return message.queueId() == format.queueId();
  }

  /** Returns, by message, the bytes that the controller holds or that are on their way to it. */
  private Map<Long, BitSet> sentBytes() {
    List<Part> parts = new ArrayList<>(held);
    unconfirmed.forEach(burst -> parts.addAll(burst.parts()));
    Map<Long, BitSet> sent = new HashMap<>();
    for (Part part : parts) {
      sent.computeIfAbsent(part.number(), number -> new BitSet())
          .set(part.offset(), part.offset() + Math.max(1, part.length()));
    }
    return sent;
  }

  private long inOneBurstBits(long bytes) {
    return bytes == 0 ? 0 : Byte.SIZE * (format.headerBytes() + bytes);
  }
}
