package evenpass.agent.session;

import evenpass.agent.link.radio.HeardBeacon;
import evenpass.agent.link.radio.RadioLink;
import evenpass.common.message.Grant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a session on the radio link needs an open slot, and tries until it is answered.
 * Times are on the steady clock.
 */
final class OpenAccess {
  /**
   * An open burst that has no answer this long after its slot has collided, or its answer is lost.
   */
  private static final int ANSWER_WAIT_MS = 800;

  /** A receipt waits behind grants, and for a moment at which the terminal isn't sending. */
  private static final int RECEIPT_WAIT_MS = 1500;

  /** Data that trickles in shares a burst, where it would otherwise take one in every beacon. */
  private static final int TRICKLE_PAUSE_MS = 10_000;

  /**
   * The controller may hold a small backlog back for two minutes. After this, it has forgotten it.
   */
  private static final int UNSERVED_MS = 150_000;

  /** An agent that is refused asks again this often, in case the other with its id has gone. */
  private static final int REFUSED_MS = 30_000;

  private static final long NONE = -1;

  private final AgentContext agent;
  private final RadioLink link;
  private final SessionPolicy policy;
  private final Uplink uplink;
  private final StatusBurstSender bursts;

  private boolean isWanted;
  private long awaitedSlot = NONE;
  private long answerDueMs;
  private int failures;
  private long metMs;
  private long pausedUntilMs = Long.MIN_VALUE;
  private @Nullable HeardBeacon drawnFor;
  private long backOffMs;

  OpenAccess(
      AgentContext agent,
      RadioLink link,
      SessionPolicy policy,
      Uplink uplink,
      StatusBurstSender bursts) {
    this.agent = agent;
    this.link = link;
    this.policy = policy;
    this.uplink = uplink;
    this.bursts = bursts;
  }

  /**
   * Notes a controller that may not know the agent. It takes a terminal that never sleeps to have
   * always more data, and grants it unasked. If that is so, there is nothing to tell it, unless it
   * may still serve another agent with this id.
   */
  void meetController(boolean wasRefused) {
    isWanted |= wasRefused || policy.sleeps() || uplink.backlogBits() != null;
    failures = 0;
    metMs = agent.loop().steadyMs();
  }

  /** Notes that the controller is wrong about the agent in a way that no granted burst can mend. */
  void insist() {
    isWanted |= agent.loop().steadyMs() >= pausedUntilMs;
  }

  void noteAnswer() {
    isWanted &= awaitedSlot == NONE && failures == 0;
    awaitedSlot = NONE;
    failures = 0;
  }

  /** Returns for how long a crowd makes it better to sleep than to wait, which is usually 0. */
  long backOffMs() {
    return backOffMs;
  }

  void sendIfDue(HeardBeacon heard, boolean isRefused) {
    long nowMs = agent.loop().steadyMs();
    if (awaitedSlot != NONE && nowMs >= answerDueMs) {
      uplink.giveUpOn(awaitedSlot);
      awaitedSlot = NONE;
      failures++;
    }
    boolean isDue = isRefused ? quietMs() >= REFUSED_MS : isWanted || hasNews();
    if (awaitedSlot != NONE
        || !isDue
        || heard.equals(drawnFor)
        || !policy.maySendStatus()
        || agent.transmitter().isHeldBack()) {
      return;
    }
    List<Long> slots = link.chooser().usableSlots(heard, agent.loop().wallMs());
    if (slots.isEmpty()) {
      return;
    }
    drawnFor = heard;
    OptionalLong slot = link.chooser().draw(heard, slots, failures);
    if (slot.isPresent()) {
      send(heard, slot.getAsLong());
    } else if (policy.sleeps() && quietMs() >= 0) {
      backOffMs = link.chooser().backOffMs(heard);
    }
  }

  private void send(HeardBeacon heard, long slot) {
    double limitDbm =
        Objects.requireNonNullElse(agent.transmitter().limitDbm(), Double.POSITIVE_INFINITY);
    Grant burst =
        link.chooser()
            .burst(heard, slot, bursts.wantedBits(), limitDbm, link.settings().gainDbi(), failures);
    if (bursts.sendOpen(burst, heard)) {
      isWanted = true;
      awaitedSlot = slot;
      // In a high orbit the way up and down takes as long as a slot.
      answerDueMs = bursts.armedUntilMs() + ANSWER_WAIT_MS + burst.timingAdvanceUs() / 1000;
      pausedUntilMs = agent.loop().steadyMs() + TRICKLE_PAUSE_MS;
    }
  }

  /** While a burst is armed or its receipt is on its way, grants may follow that carry the news. */
  private boolean hasNews() {
    long quietMs = quietMs();
    if (quietMs < RECEIPT_WAIT_MS) {
      return false;
    }
    boolean mayReportData = policy.sleeps() || agent.loop().steadyMs() >= pausedUntilMs;
    return uplink.awaitsReceipt()
        || uplink.hasPressingNews()
        || (mayReportData && uplink.hasUnreportedData())
        || (!uplink.isDelivered() && quietMs >= patienceMs());
  }

  /** Returns how long a terminal with data waits for a grant, until it reminds the controller. */
  private long patienceMs() {
    return uplink.backlogBits() == null ? StatusBurstSender.LONG_INTERVAL_MS : UNSERVED_MS;
  }

  /** Returns the time since its last burst, which is negative while one is armed. */
  private long quietMs() {
    return agent.loop().steadyMs() - Math.max(metMs, bursts.armedUntilMs());
  }
}
