package evenpass.controller.link.radio;

import evenpass.common.error.WarningLog;
import evenpass.common.message.Grant;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.radiolink.StatusBurst;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.ControllerParts;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a burst's status and messages to the controller, and its reply back. */
final class BurstHandler {
  private static final Logger LOG = LoggerFactory.getLogger(BurstHandler.class);
  private static final int STATUS_BITS = Byte.SIZE * StatusBurst.STATUS_BYTES;
  private static final byte[] NO_BYTES = {};

  /** An agent says no goodbye on this link, and its status interval may be ten minutes. */
  private static final int SILENCE_UNTIL_YIELDING_MS = 10_000;

  private final ControllerCore core;
  private final ControllerParts parts;
  private final FleetLink.StatusHandler statuses;
  private final Supplier<Roster> roster;
  private final LongSupplier run;
  private final Downlink downlink;
  private final int satellite;
  private final int slotMs;
  private final WarningLog warnings;

  BurstHandler(
      Scenario scenario,
      ControllerCore core,
      FleetLink.StatusHandler statuses,
      Supplier<Roster> roster,
      LongSupplier run,
      Downlink downlink) {
    this.run = run;
    this.core = core;
    this.statuses = statuses;
    this.roster = roster;
    this.downlink = downlink;
    parts = core.parts();
    satellite = scenario.satelliteNumber();
    slotMs = scenario.timing().slotMs();
    warnings = new WarningLog(LOG::warn, parts.loop()::steadyMs);
  }

  /** Takes the outcome of a grant. Bytes that fail their check count as a burst that was lost. */
  void takeGranted(Outcome outcome, byte[] bytes) {
    String id = outcome.terminal();
    Optional<StatusBurst> burst =
        outcome.decoded() && statuses.knows(id)
            ? read(id, outcome.slot(), bytes)
            : Optional.empty();
    if (burst.isPresent()) {
      take(id, outcome.slot(), burst.get(), false);
    } else if (statuses.knows(id)) {
      takeLoss(outcome);
      if (outcome.decoded()) {
        core.reportUnreadable(List.of(id));
      }
    }
    core.report(new Outcome(outcome.slot(), id, burst.isPresent(), outcome.snrDb()), NO_BYTES);
  }

  /** Takes the bursts of an open slot, of which each terminal can have one. */
  void takeOpen(OpenSlotOutcome outcome) {
    Set<String> heard = new HashSet<>();
    for (OpenSlotOutcome.DecodedBurst decoded : outcome.bursts()) {
      List<String> senders = roster.get().senders(decoded.bytes());
      if (senders.isEmpty()) {
        warnings.warn(
            "ignored a burst from a terminal that is not in the roster", "check its --id");
      }
      boolean isReadable = false;
      for (String id : senders) {
        StatusBurst burst = read(id, outcome.slot(), decoded.bytes()).orElse(null);
        isReadable |= burst != null;
        if (burst != null && heard.add(id)) {
          long bits = STATUS_BITS + (long) Byte.SIZE * burst.messages().length;
          core.report(new OpenBurst(outcome.slot(), id, burst.powerDbm(), bits, decoded.snrDb()));
          take(id, outcome.slot(), burst, true);
        }
      }
      if (!isReadable) {
        core.reportUnreadable(senders);
      }
    }
  }

  /**
   * What a lost burst was granted for is still waiting, so its terminal need not ask again. A
   * sleeper says no goodbye, so only its silence shows that it has given up.
   */
  private void takeLoss(Outcome outcome) {
    String id = outcome.terminal();
    long slot = outcome.slot();
    Peer peer = roster.get().peer(id);
    if (outcome.snrDb().isEmpty() && peer.hasFallenSilent()) {
      statuses.dismiss(id);
      return;
    }
    peer.repeatStatus()
        .filter(last -> last.status().backlogBits() != null)
        .ifPresent(last -> statuses.take(id, asOfNow(last, peer.grantsAfter(slot))));
  }

  private Optional<StatusBurst> read(String id, long slot, byte[] bytes) {
    TerminalIdentity sender = roster.get().identity(id).orElse(null);
    if (sender == null) {
      warnings.warnAbout(id, "ignored a terminal that has no key in force", "");
      return Optional.empty();
    }
    try {
      return Optional.of(
          StatusBurst.read(bytes, sender, satellite, run.getAsLong(), slot * slotMs));
    } catch (MalformedMessageException e) {
      warnings.warnAbout(id, "dropped the bytes of a burst", String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /**
   * A granted burst gets a reply only if that has news, since its receipt shows that it arrived.
   */
  private void take(String id, long slot, StatusBurst burst, boolean isOpen) {
    Peer peer = roster.get().peer(id);
    QueueStatus queue = burst.status().queue();
    ExtendedReply reply = takeStatus(peer, asOfNow(burst.status(), peer.grantsAfter(slot)));
    boolean isAccepted = reply == null || reply.reply().verdict() == Reply.Verdict.ACCEPTED;
    if (isAccepted) {
      peer.noteStatus(burst.status(), parts.loop().steadyMs());
    }
    if (reply != null) {
      // The reply has the obstacle as of the status before, and here there often is none.
      Obstacle obstacle = core.obstacle(id);
      boolean hasNews =
          !isAccepted
              || !reply.appointments().isEmpty()
              || obstacle != Obstacle.NONE
              || !peer.knowsOfNoObstacle()
              || (queue != null && reply.receipt() == null);
      if (isOpen || hasNews) {
        peer.add(reply.withObstacle(obstacle), parts.loop());
        downlink.enqueue(peer);
      }
    }
    MessageIntake intake = parts.intake();
    if (intake != null && queue != null) {
      intake.takeChecked(id, queue, slot, slotMs, burst.messages());
    }
  }

  /** Of two agents with one id, the one that is served gives way once it has fallen silent. */
  private @Nullable ExtendedReply takeStatus(Peer peer, ExtendedStatus status) {
    ExtendedReply reply = statuses.take(peer.id(), status).reply().orElse(null);
    boolean isKeptOut = reply != null && reply.reply().verdict() == Reply.Verdict.DUPLICATE;
    if (isKeptOut && parts.loop().steadyMs() - peer.heardMs() > SILENCE_UNTIL_YIELDING_MS) {
      statuses.dismiss(peer.id());
      return statuses.take(peer.id(), status).reply().orElse(null);
    }
    return reply;
  }

  /**
   * Returns a status as the dispatcher needs it. Its sizes allow for the status in each burst, and
   * its backlog leaves out what has been granted since the terminal made it.
   */
  private ExtendedStatus asOfNow(ExtendedStatus reported, List<Grant> later) {
    QueueStatus queue = reported.queue();
    int overheadBits = STATUS_BITS + (queue == null ? 0 : queue.overheadBits());
    long grantedBits =
        later.stream()
            .mapToLong(
                grant -> Math.max(0, grant.payloadBits() / Byte.SIZE * Byte.SIZE - overheadBits))
            .sum();
    LongUnaryOperator left =
        bits ->
            bits - grantedBits + STATUS_BITS <= overheadBits
                ? 0
                : Math.min(bits - grantedBits, Long.MAX_VALUE / 2) + STATUS_BITS;
    TerminalStatus status = reported.status();
    Long backlogBits = status.backlogBits();
    return new ExtendedStatus(
        new TerminalStatus(
            status.session(),
            parts.loop().wallMs(),
            status.intervalMs(),
            status.state(),
            status.maxPowerDbm(),
            backlogBits == null ? null : Long.valueOf(left.applyAsLong(backlogBits)),
            status.limitedBursts(),
            status.lateGrants(),
            status.droppedGrants()),
        queue == null
            ? null
            : new QueueStatus(
                queue.id(),
                queue.lowestNumber(),
                overheadBits,
                left.applyAsLong(queue.urgentBits()),
                queue.expiresInS(),
                false),
        reported.sleep(),
        false,
        reported.airtimeLeftMs());
  }
}
