package evenpass.agent.session;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.Encoding;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts a session's statuses together, and sends each when it is due. */
final class StatusSender {
  private final AgentContext agent;
  private final ControllerLink link;
  private final SessionPolicy policy;
  private final StatusTimer timer;
  private final Readiness readiness;
  private final Uplink uplink;
  private @Nullable Double reportedLimitDbm;
  private boolean reportedHeldBack;
  private long lastSentMs;

  StatusSender(
      AgentContext agent,
      ControllerLink link,
      SessionPolicy policy,
      StatusTimer timer,
      Readiness readiness,
      Uplink uplink) {
    this.agent = agent;
    this.link = link;
    this.policy = policy;
    this.timer = timer;
    this.readiness = readiness;
    this.uplink = uplink;
  }

  void sendIfDue() {
    // The controller sets its caps by the limit and its grants by the backlog, so both are urgent.
    if (!Objects.equals(reportedLimitDbm, agent.transmitter().limitDbm())
        || reportedHeldBack != agent.transmitter().isHeldBack()
        || (!reportedHeldBack && uplink.hasNews())) {
      timer.hurry();
    }
    long nowMs = agent.loop().steadyMs();
    if (nowMs >= timer.dueMs() && policy.maySendStatus()) {
      agent.transmitter().poll();
      readiness.update();
      send();
    } else if (readiness.isReady() && timer.takeKeepAlive(nowMs)) {
      link.keepAlive();
    }
  }

  void send() {
    reportedLimitDbm = agent.transmitter().limitDbm();
    reportedHeldBack = agent.transmitter().isHeldBack();
    lastSentMs = Math.max(0, agent.loop().wallMs());
    timer.setInterval(policy.statusIntervalMs(agent.settings().intervalMs()));
    timer.sent(agent.loop().steadyMs());
    TerminalStatus status =
        new TerminalStatus(
            agent.filter().session(),
            lastSentMs,
            timer.intervalMs(),
            readiness.state(),
            reportedLimitDbm,
            backlogBits(),
            agent.transmitter().limitedBursts(),
            agent.filter().late(),
            agent.filter().dropped());
    Sleep sleep = policy.onStatus(status.state());
    QueueStatus queue = uplink.report(status);
    byte[] bytes =
        WireCodec.encode(
            new ExtendedStatus(
                status,
                queue,
                sleep,
                readiness.isClockUndecided(),
                agent.transmitter().airtimeLeftMs()),
            Encoding.CBOR);
    readiness.beginRoundTrip(lastSentMs, bytes.length);
    link.send(bytes);
  }

  /** While it is held back it reports none, so that a controller of any release stops granting. */
  private @Nullable Long backlogBits() {
    return reportedHeldBack && readiness.isReady() ? Long.valueOf(0) : uplink.backlogBits();
  }

  /** Sets the time of the next status, which comes soon unless this reply settles the state. */
  void scheduleAfter(Reply reply) {
    timer.noteRoundTrip(agent.loop().wallMs() - reply.echoMs());
    boolean isSettled = policy.isSettled(readiness.evaluate());
    if (isSettled || reply.echoMs() == lastSentMs) {
      timer.answered(isSettled, agent.loop().steadyMs());
    } else {
      timer.answeredEarlier();
    }
  }
}
