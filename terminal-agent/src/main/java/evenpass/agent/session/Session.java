package evenpass.agent.session;

import evenpass.agent.radio.Burst;
import evenpass.common.message.Encoding;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken time in touch with the controller. It has a number of its own and begins with no
 * trust in the clock, so nothing from before a restart or a sleep is ever obeyed.
 */
public final class Session {
  private static final int MAX_HELD_MESSAGES = 16;

  private final AgentContext agent;
  private final GrantFilter filter;
  private final SessionPolicy policy;
  private final ClockStepDetector clockSteps;
  private final StatusTimer timer;
  private final Readiness readiness;
  private final Uplink uplink;

  /** Grants that wait for the next reply to show whether the clock is still right. */
  private final List<ExtendedGrants> held = new ArrayList<>();

  private @Nullable Double reportedLimitDbm;
  private long lastSentMs;

  public Session(AgentContext agent, SessionPolicy policy) {
    this.agent = agent;
    this.policy = policy;
    filter = agent.filter();
    filter.beginSession(agent.random().nextInt(1, 0x10000));
    clockSteps = new ClockStepDetector(agent.loop(), agent.settings().clockToleranceMs());
    timer = new StatusTimer(agent.settings().intervalMs(), agent.random(), agent.loop().steadyMs());
    readiness = new Readiness(agent, timer);
    uplink = new Uplink(agent, policy);
  }

  /** Checks the time, and then handles an event. Call {@link #sendStatusIfDue} afterwards. */
  public void handle(Consumer<Session> event) {
    long stepMs = clockSteps.stepMs();
    if (stepMs != 0) {
      uplink.noteClockStep(stepMs);
      readiness.noteClockStep();
    }
    readiness.expireLastReply();
    readiness.update();
    event.accept(this);
    readiness.update();
    if (readiness.isReady()) {
      uplink.expire();
    }
  }

  public void onReply(byte[] bytes) {
    ExtendedReply reply;
    try {
      reply = WireCodec.decodeReply(bytes);
    } catch (MalformedMessageException e) {
      agent.warnings().warn("dropped a malformed message", e);
      return;
    }
    boolean wasClockUndecided = readiness.isClockUndecided();
    if (reply.reply().session() != filter.session()
        || !readiness.takeRoundTrip(reply, bytes.length)) {
      return;
    }
    boolean isAccepted = readiness.takeVerdict(reply);
    if (isAccepted) {
      uplink.takeReply(reply);
    }
    policy.onReply(reply, isAccepted);
    scheduleStatusAfter(reply.reply());
    readiness.updateAfterReply(wasClockUndecided);
    held.forEach(this::arm);
    held.clear();
  }

  /** Takes a message of grants through its checks, and arms the radio with those that pass. */
  public void onGrants(byte[] bytes) {
    ExtendedGrants grants;
    try {
      grants = WireCodec.decodeGrants(bytes);
    } catch (MalformedMessageException e) {
      filter.countDropped(1);
      agent.warnings().warn("dropped a malformed message", e);
      return;
    }
    GrantMessage message = grants.message();
    if (!filter.isForThisSession(message)) {
      filter.countDropped(message.grants().size());
      return;
    }
    if (grants.receipt() != null) {
      uplink.takeBurstReceipt(grants.receipt(), message.sentMs());
    }
    readiness.checkSendingTime(message.sentMs());
    if (readiness.isReady() && readiness.mayHaveDrifted(message.sentMs(), bytes.length)) {
      hold(grants);
    } else {
      arm(grants);
    }
  }

  public void onConnected() {
    timer.hurry();
    policy.onConnected();
  }

  public void sendStatusIfDue() {
    if (uplink.changeQueueIdIfDue()) {
      // Grants and receipts name only the session, so it gets a new number. Those that are still on
      // their way are meant for the previous queue id.
      filter.beginSession(filter.session());
      held.clear();
    }
    // The controller sets its caps by the limit and its grants by the backlog, so both are urgent.
    if (!Objects.equals(reportedLimitDbm, agent.transmitter().limitDbm()) || uplink.hasNews()) {
      timer.hurry();
    }
    long nowMs = agent.loop().steadyMs();
    if (nowMs >= timer.dueMs() && policy.maySendStatus()) {
      agent.transmitter().poll();
      readiness.update();
      sendStatus();
    } else if (readiness.isReady() && timer.takeKeepAlive(nowMs)) {
      agent.link().keepAlive();
    }
  }

  /** Disarms the radio. The session is of no use afterwards. */
  public void end(boolean saysGoodbye) {
    readiness.leave();
    if (saysGoodbye) {
      sendStatus();
    }
  }

  /** Returns how long nothing is due. */
  public long idleMs() {
    int pollMs = agent.transmitter().pollMs();
    return policy.maySendStatus()
        ? Math.min(timer.dueMs() - agent.loop().steadyMs(), pollMs)
        : pollMs;
  }

  public State state() {
    return readiness.state();
  }

  /** Returns what keeps the terminal from being served, as the controller last stated it. */
  public Obstacle obstacle() {
    return readiness.obstacle();
  }

  public Uplink uplink() {
    return uplink;
  }

  private void hold(ExtendedGrants grants) {
    timer.hurry();
    if (held.size() < MAX_HELD_MESSAGES) {
      held.add(grants);
    } else {
      filter.countDropped(grants.message().grants().size());
    }
  }

  private void arm(ExtendedGrants grants) {
    GrantMessage message = grants.message();
    if (!readiness.isReady()) {
      filter.countDropped(message.grants().size());
      return;
    }
    List<Burst> bursts = filter.admit(message, agent.loop().wallMs());
    uplink.send(bursts, message.slotMs(), grants.carrierHz());
    if (!bursts.isEmpty()) {
      policy.onBursts(bursts.size());
      if (policy.mayPostponeStatus(timer.intervalMs())) {
        timer.postpone(agent.loop().steadyMs());
      }
    }
  }

  private void sendStatus() {
    reportedLimitDbm = agent.transmitter().limitDbm();
    lastSentMs = Math.max(0, agent.loop().wallMs());
    timer.setInterval(policy.statusIntervalMs(agent.settings().intervalMs()));
    timer.sent(agent.loop().steadyMs());
    TerminalStatus status =
        new TerminalStatus(
            filter.session(),
            lastSentMs,
            timer.intervalMs(),
            readiness.state(),
            reportedLimitDbm,
            uplink.backlogBits(),
            agent.transmitter().limitedBursts(),
            filter.late(),
            filter.dropped());
    Sleep sleep = policy.onStatus(status.state());
    QueueStatus queue = uplink.report(status);
    byte[] bytes =
        WireCodec.encode(
            new ExtendedStatus(status, queue, sleep, readiness.isClockUndecided()), Encoding.CBOR);
    readiness.beginRoundTrip(lastSentMs, bytes.length);
    agent.link().send(bytes);
  }

  /** Sets the time of the next status, which comes soon unless this reply settles the state. */
  private void scheduleStatusAfter(Reply reply) {
    timer.noteRoundTrip(agent.loop().wallMs() - reply.echoMs());
    boolean isSettled = policy.isSettled(readiness.evaluate());
    if (isSettled || reply.echoMs() == lastSentMs) {
      timer.answered(isSettled, agent.loop().steadyMs());
    } else {
      timer.answeredEarlier();
    }
  }
}
