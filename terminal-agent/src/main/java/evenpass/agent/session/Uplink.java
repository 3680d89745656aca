package evenpass.agent.session;

import evenpass.agent.queue.MessageSender;
import evenpass.agent.radio.Burst;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.burst.BurstFormat;
import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.RoundTrip;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fills a session's bursts with the messages of the queue, or else leaves them to the radio's own
 * data. It reports the backlog, and tells when the controller's figure for it is out of date.
 */
public final class Uplink {
  private final AgentContext agent;
  private final SessionPolicy policy;
  private final @Nullable MessageSender messages;
  private final Transmitter transmitter;
  private final WarningLog warnings;

  /** The backlog that the controller assumes: the last report, less what it has granted since. */
  private @Nullable Long assumedBits;

  private long reportedUrgentBits;
  private boolean mustReport;

  /** When the queue was first reported. The replies to earlier statuses have no receipt anyway. */
  private long queueReportedMs = Long.MAX_VALUE;

  private boolean controllerTakesMessages = true;
  private long receiptSentMs;

  /** The radio's own backlog when the session began, less what has been granted since. */
  private long ownBitsLeft;

  Uplink(AgentContext agent, SessionPolicy policy) {
    this.agent = agent;
    this.policy = policy;
    messages = agent.messages();
    transmitter = agent.transmitter();
    warnings = agent.warnings();
    ownBitsLeft = Objects.requireNonNullElse(transmitter.backlogBits(), Long.MAX_VALUE);
  }

  /** Returns the bits that wait beyond the armed bursts, or null if there are always more. */
  public @Nullable Long backlogBits() {
    Long bits = waitingBits();
    long mostBits = policy.maxReportedBits();
    return Objects.requireNonNullElse(bits, Long.MAX_VALUE) > mostBits
        ? Long.valueOf(mostBits)
        : bits;
  }

  private @Nullable Long waitingBits() {
    MessageSender sender = agent.usableMessages();
    if (sender == null) {
      // Until the radio is open it is not known to take bytes, but the queue is what waits.
      return messages == null || transmitter.works()
          ? transmitter.backlogBits()
          : Long.valueOf(messages.backlogBits());
    }
    // A burst that is granted more than the radio takes would waste both the slot and the energy.
    long mostBits =
        transmitter.maxPayloadBytes() < BurstFormat.MAX_BURST_BYTES
            ? (long) Byte.SIZE * transmitter.maxPayloadBytes()
            : Long.MAX_VALUE;
    return controllerTakesMessages ? Math.min(sender.turnBacklogBits(), mostBits) : 0;
  }

  /** Notes that this status is sent now, and returns what to add to it about the queue. */
  @Nullable QueueStatus report(TerminalStatus status) {
    assumedBits = status.backlogBits();
    mustReport = false;
    MessageSender sender = agent.usableMessages();
    queueReportedMs = sender == null ? Long.MAX_VALUE : Math.min(queueReportedMs, status.sentMs());
    if (sender == null) {
      if (messages != null && transmitter.works()) {
        warnings.warn(
            "messages stay in the queue, since the radio takes no bytes",
            "it needs version 2 of the radio protocol");
      }
      return null;
    }
    QueueStatus queue = sender.status(agent.loop().wallMs());
    reportedUrgentBits = queue.urgentBits();
    return queue;
  }

  /** Returns what a status would say about the queue now, if there is one. */
  @Nullable QueueStatus queueStatus() {
    MessageSender sender = agent.usableMessages();
    return sender == null ? null : sender.status(agent.loop().wallMs());
  }

  /** Returns the id of the queue whose turn it is, or 0 without one. */
  long queueId() {
    QueueStatus queue = queueStatus();
    return queue == null ? 0 : queue.id();
  }

  /** Turns to the messages of another queue id if that is due, and tells whether it did. */
  boolean changeQueueIdIfDue() {
    boolean hasChanged = messages != null && messages.changeTurnIfDue();
    mustReport |= hasChanged;
    return hasChanged;
  }

  /** Tells whether the controller should have a status soon. */
  boolean hasNews() {
    Long bits = backlogBits();
    long assumed = Objects.requireNonNullElse(assumedBits, Long.MAX_VALUE);
    MessageSender sender = agent.usableMessages();
    if (sender == null || bits == null) {
      return mustReport || (assumed == 0 && !transmitter.isIdle());
    }
    return hasPressingNews() || bits > assumed || (bits == 0 && assumed > 0);
  }

  /** Tells whether the controller has the wrong queue, or doesn't know of an urgent message. */
  boolean hasPressingNews() {
    QueueStatus queue = queueStatus();
    return mustReport || (queue != null && queue.urgentBits() > reportedUrgentBits);
  }

  /** Tells whether data waits, while the controller has been told that there is none. */
  boolean hasUnreportedData() {
    Long none = 0L;
    return none.equals(assumedBits) && !none.equals(backlogBits());
  }

  /**
   * Tells whether all has been sent and acknowledged. A radio's own data may never run out, so
   * there it is enough that what waited at first has gone.
   */
  public boolean isDelivered() {
    MessageSender sender = agent.usableMessages();
    if (sender == null) {
      return transmitter.isIdle() || (ownBitsLeft <= 0 && !Sleep.isBusy(transmitter.backlogBits()));
    }
    return sender.isEmpty();
  }

  /** Tells whether all is delivered, or else the controller takes no messages. */
  public boolean isDone() {
    return isDelivered() || !controllerTakesMessages;
  }

  public boolean awaitsReceipt() {
    return messages != null && messages.awaitsReceipt();
  }

  /** Gives up on expired messages and overdue receipts. Call it only once the time is known. */
  void expire(long controllerMs) {
    if (messages != null) {
      messages.removeExpired(agent.loop().wallMs());
      messages.giveUpOnOverdueBursts(controllerMs);
    }
  }

  /** Has what a burst carried sent again, since it is known to have got no answer. */
  void giveUpOn(long slot) {
    if (messages != null) {
      messages.giveUpOnBurst(slot);
    }
  }

  void noteClockStep(long forwardMs) {
    if (messages != null && forwardMs > 0) {
      messages.noteClockSetForward(forwardMs);
    }
  }

  /** Arms the bursts of one message of grants. */
  void send(List<Burst> bursts, int slotMs, long carrierHz) {
    if (!bursts.isEmpty()) {
      transmitter.tune(carrierHz);
    }
    MessageSender sender = agent.usableMessages();
    if (sender == null) {
      bursts.forEach(burst -> transmitter.arm(burst, null));
      ownBitsLeft -= bursts.stream().mapToLong(Burst::payloadBits).sum();
      mustReport |= assumedBits != null;
      return;
    }
    for (Burst burst : bursts) {
      if (!transmitter.allows(burst)) {
        mustReport = true;
        continue;
      }
      int roomBytes =
          (int) Math.min(burst.payloadBits() / Byte.SIZE, transmitter.maxPayloadBytes());
      byte[] payload = sender.pack(burst.slot(), slotMs, roomBytes);
      if (payload.length > 0) {
        transmitter.arm(burst, payload);
      }
      long restBits =
          Objects.requireNonNullElse(assumedBits, 0L) - burst.payloadBits() / Byte.SIZE * Byte.SIZE;
      assumedBits = restBits > 0 ? restBits + sender.overheadBits() : 0;
    }
  }

  /**
   * Returns the messages for a burst of the radio link, which are none if the radio has the data.
   */
  byte[] fill(Burst burst, int slotMs, int roomBytes) {
    MessageSender sender = agent.usableMessages();
    if (sender == null) {
      ownBitsLeft -= (long) Byte.SIZE * roomBytes;
    }
    return sender == null || !controllerTakesMessages || sender.turnBacklogBits() == 0
        ? new byte[0]
        : sender.pack(burst.slot(), slotMs, roomBytes);
  }

  /**
   * Returns the backlog once a burst that has just been filled, and has this much room, is armed.
   */
  @Nullable Long backlogBitsAfter(long roomBits) {
    Long bits = backlogBits();
    return bits == null || agent.usableMessages() != null
        ? bits
        : Long.valueOf(Math.max(0, bits - roomBits));
  }

  /** Takes the receipt of a reply that accepts the agent. Without one, the messages must wait. */
  void takeReply(ExtendedReply reply) {
    if (reply.receipt() != null) {
      takeReceipt(reply.receipt(), reply.reply().sentMs());
    } else if (reply.reply().echoMs() >= queueReportedMs) {
      controllerTakesMessages = false;
      warnings.warn(
          "messages stay in the queue, since the controller takes none now",
          "it needs --inbox, and its log says what else is wrong");
    }
  }

  /** Takes the receipt for a burst. */
  void takeBurstReceipt(Receipt receipt, long sentMs) {
    takeReceipt(receipt, sentMs);
    // If the burst's grant was lost, the controller's figure for the backlog is now too low.
    mustReport |= messages != null && !messages.awaitsReceipt() && messages.turnBacklogBits() > 0;
  }

  void takeReceipt(Receipt receipt, long sentMs) {
    boolean isOvertaken = sentMs < receiptSentMs && receiptSentMs - sentMs < RoundTrip.LONGEST_MS;
    if (messages != null && !isOvertaken) {
      receiptSentMs = sentMs;
      controllerTakesMessages = true;
      messages.take(receipt);
      policy.onReceipt(receipt);
    }
  }
}
