package evenpass.agent.session;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.WireCodec;

/** A session over a link of its own, on which statuses and replies also check the clock. */
final class IpSession implements Session {
  private final AgentContext agent;
  private final SessionPolicy policy;
  private final ClockStepDetector clockSteps;
  private final StatusTimer timer;
  private final Readiness readiness;
  private final Uplink uplink;
  private final StatusSender statuses;
  private final GrantHandler grants;

  IpSession(AgentContext agent, ControllerLink link, SessionPolicy policy) {
    this.agent = agent;
    this.policy = policy;
    agent.filter().beginSession(agent.random().nextInt(1, 0x10000));
    clockSteps = new ClockStepDetector(agent.loop(), agent.settings().clockToleranceMs());
    timer = new StatusTimer(agent.settings().intervalMs(), agent.random(), agent.loop().steadyMs());
    readiness = new Readiness(agent, link, timer);
    uplink = new Uplink(agent, policy);
    statuses = new StatusSender(agent, link, policy, timer, readiness, uplink);
    grants = new GrantHandler(agent, policy, timer, readiness, uplink);
  }

  @Override
  public void handle(Runnable event) {
    long stepMs = clockSteps.stepMs();
    if (stepMs != 0) {
      uplink.noteClockStep(stepMs);
      readiness.noteClockStep();
    }
    readiness.expireLastReply();
    readiness.update();
    event.run();
    readiness.update();
    if (readiness.isReady()) {
      uplink.expire(agent.loop().wallMs());
    }
  }

  void onReply(byte[] bytes) {
    ExtendedReply reply;
    try {
      reply = WireCodec.decodeReply(bytes);
    } catch (MalformedMessageException e) {
      agent.warnings().warn("dropped a malformed message", e);
      return;
    }
    boolean wasClockUndecided = readiness.isClockUndecided();
    if (reply.reply().session() != agent.filter().session()
        || !readiness.takeRoundTrip(reply, bytes.length)) {
      return;
    }
    boolean isAccepted = readiness.takeVerdict(reply);
    if (isAccepted) {
      uplink.takeReply(reply);
    }
    policy.onReply(reply, isAccepted);
    statuses.scheduleAfter(reply.reply());
    readiness.updateAfterReply(wasClockUndecided);
    grants.armHeldGrants();
  }

  void onGrants(byte[] bytes) {
    grants.handle(bytes);
  }

  void onConnected() {
    timer.hurry();
    policy.onConnected();
  }

  @Override
  public void sendStatusIfDue() {
    if (uplink.changeQueueIdIfDue()) {
      // Grants and receipts name only the session, so it gets a new number. Those that are still on
      // their way are meant for the previous queue id.
      agent.filter().beginSession(agent.filter().session());
      grants.dropHeldGrants();
    }
    statuses.sendIfDue();
  }

  @Override
  public void end(boolean saysGoodbye) {
    readiness.leave();
    if (saysGoodbye) {
      statuses.send();
    }
  }

  @Override
  public long idleMs() {
    int pollMs = agent.transmitter().pollMs();
    return policy.maySendStatus()
        ? Math.min(timer.dueMs() - agent.loop().steadyMs(), pollMs)
        : pollMs;
  }

  @Override
  public State state() {
    return readiness.state();
  }

  @Override
  public Obstacle obstacle() {
    return readiness.obstacle();
  }

  @Override
  public Uplink uplink() {
    return uplink;
  }

  @Override
  public boolean hasArmedBursts() {
    return readiness.isReady() && agent.loop().wallMs() < agent.filter().takenUntilMs();
  }
}
