package evenpass.controller.link.radio;

import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.Answer.StatusReply;
import evenpass.common.time.Loop;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the link knows of one terminal: when it sends, and what waits to be sent to it. */
final class Peer {
  /** A longer list would not fit between two beacons. What it leaves out is sent again. */
  private static final int MOST_RANGES = 12;

  /** A satellite's clock and a terminal's differ by less than this. */
  private static final int TIMING_ERROR_MS = 2;

  /** A terminal that misses more grants than this has gone, or must ask again. */
  private static final int MOST_REPEATS = 2;

  private final String id;
  private final int slotMs;

  /** The grants whose bursts have not been reported yet, sent or not. */
  private final List<Grant> granted = new ArrayList<>();

  private final List<Grant> unsentGrants = new ArrayList<>();
  private @Nullable StatusReply reply;
  private @Nullable Receipt receipt;
  private @Nullable ExtendedStatus lastStatus;
  private int repeatsLeft;
  private int unheardGrants;
  private int session;

  private Obstacle toldObstacle = Obstacle.NONE;
  private long changedMs;
  private long heardMs;

  Peer(String id, int slotMs) {
    this.id = id;
    this.slotMs = slotMs;
  }

  String id() {
    return id;
  }

  /** Returns the id of the queue in its last status, which its receipts are about. */
  long queueId() {
    QueueStatus queue = lastStatus == null ? null : lastStatus.queue();
    return queue == null ? 0 : queue.id();
  }

  /** Notes a status, which stands until the next although its grants may be lost. */
  void noteStatus(ExtendedStatus status, long nowMs) {
    heardMs = nowMs;
    long before = queueId();
    lastStatus = status;
    receipt = queueId() == before ? receipt : null;
    repeatsLeft = MOST_REPEATS;
    unheardGrants = 0;
  }

  /**
   * Returns the last status once more, unless the terminal has now missed several grants in a row.
   */
  Optional<ExtendedStatus> repeatStatus() {
    repeatsLeft = Math.max(-1, repeatsLeft - 1);
    return Optional.ofNullable(repeatsLeft < 0 ? null : lastStatus);
  }

  /**
   * Notes a grant of which nothing was heard, and tells whether the terminal must be asleep again.
   * One that always has data stays awake through the pass.
   */
  boolean hasFallenSilent() {
    return ++unheardGrants >= MOST_REPEATS
        && lastStatus != null
        && lastStatus.sleep() != Sleep.NEVER
        && lastStatus.status().backlogBits() != null;
  }

  /** Returns when the agent that is served last sent a status, by the steady clock. */
  long heardMs() {
    return heardMs;
  }

  /** Tells whether the terminal knows already that nothing keeps it from being served. */
  boolean knowsOfNoObstacle() {
    return toldObstacle == Obstacle.NONE;
  }

  void add(ExtendedGrants message, Loop loop) {
    address(message.message().session(), loop.steadyMs());
    granted.removeIf(
        grant -> Math.abs(loop.wallMs() - grant.slot() * slotMs) > 2L * GrantMessage.HORIZON_MS);
    granted.addAll(message.message().grants());
    unsentGrants.addAll(message.message().grants());
    addReceipt(message.receipt());
  }

  void add(ExtendedReply message, Loop loop) {
    address(message.reply().session(), loop.steadyMs());
    // A reply that is replaced before it has gone out must not take its appointments along.
    List<Appointment> appointments =
        message.appointments().isEmpty() && reply != null
            ? reply.appointments()
            : message.appointments();
    reply = new StatusReply(message.reply().verdict(), message.obstacle(), appointments);
    toldObstacle = message.obstacle();
    addReceipt(message.receipt());
  }

  /** Returns the grants for the slots after this one. */
  List<Grant> grantsAfter(long slot) {
    return granted.stream().filter(grant -> grant.slot() > slot).toList();
  }

  /** Returns when something was last added, by the steady clock. */
  long changedMs() {
    return changedMs;
  }

  /** Returns the slot of the first grant that waits, or the largest long. */
  long firstUnsentSlot() {
    return unsentGrants.isEmpty() ? Long.MAX_VALUE : unsentGrants.get(0).slot();
  }

  /** Drops the grants that a packet which ends at this time would bring too late. */
  void dropGrantsBefore(long endMs) {
    unsentGrants.removeIf(grant -> deafFromMs(grant) < endMs);
  }

  boolean isWaiting() {
    return reply != null || receipt != null || !unsentGrants.isEmpty();
  }

  /** Tells whether the terminal is sending while a packet that leaves in this time passes it. */
  boolean isDeaf(long fromMs, long untilMs) {
    return granted.stream()
        .filter(grant -> !unsentGrants.contains(grant))
        .anyMatch(
            grant ->
                deafFromMs(grant) < untilMs
                    && fromMs < deafFromMs(grant) + slotMs + 2 * TIMING_ERROR_MS);
  }

  Answer answer(long sentMs) {
    return new Answer(
        session,
        sentMs,
        reply,
        receipt,
        unsentGrants.stream().limit(GrantMessage.MAX_GRANTS).toList());
  }

  /**
   * Leaves out the last of the appointments, and tells whether there was one to spare. The list's
   * own last entry has no length, and says until when it has every pass.
   */
  boolean dropAppointment() {
    StatusReply whole = reply;
    if (whole == null || whole.appointments().size() <= 2) {
      return false;
    }
    List<Appointment> all = whole.appointments();
    List<Appointment> kept = new ArrayList<>(all.subList(0, all.size() - 2));
    long endS = Math.min(all.get(all.size() - 1).untilS(), kept.get(kept.size() - 1).untilS());
    kept.add(new Appointment(endS, endS, endS));
    reply = new StatusReply(whole.verdict(), whole.obstacle(), kept);
    return true;
  }

  /** Forgets what waited, since it has been sent or is of no more use. */
  void clear() {
    reply = null;
    receipt = null;
    unsentGrants.clear();
  }

  /** An answer is for one agent, so what waits for another gives way. */
  private void address(int newSession, long nowMs) {
    if (newSession != session) {
      granted.removeAll(unsentGrants);
      clear();
    }
    session = newSession;
    changedMs = nowMs;
  }

  private void addReceipt(@Nullable Receipt newer) {
    if (newer != null) {
      receipt =
          new Receipt(
              newer.throughSlot(),
              newer.stored().stream().limit(MOST_RANGES).toList(),
              newer.parts().stream().limit(MOST_RANGES).toList());
    }
  }

  /** The terminal sends early by its distance, and a packet takes as long again to reach it. */
  private long deafFromMs(Grant grant) {
    return grant.slot() * slotMs - 2L * grant.timingAdvanceUs() / 1000 - TIMING_ERROR_MS;
  }
}
