package evenpass.agent.session;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.WireCodec;
import java.util.function.Consumer;

/**
 * One unbroken time in touch with the controller. It has a number of its own and begins with no
 * trust in the clock, so nothing from before a restart or a sleep is ever obeyed.
 */
public final class Session {
  private final AgentContext agent;
  private final SessionPolicy policy;
  private final ClockStepDetector clockSteps;
  private final StatusTimer timer;
  private final Readiness readiness;
  private final Uplink uplink;
  private final StatusSender statuses;
  private final GrantHandler grants;

  public Session(AgentContext agent, SessionPolicy policy) {
    this.agent = agent;
    this.policy = policy;
    agent.filter().beginSession(agent.random().nextInt(1, 0x10000));
    clockSteps = new ClockStepDetector(agent.loop(), agent.settings().clockToleranceMs());
    timer = new StatusTimer(agent.settings().intervalMs(), agent.random(), agent.loop().steadyMs());
    readiness = new Readiness(agent, timer);
    uplink = new Uplink(agent, policy);
    statuses = new StatusSender(agent, policy, timer, readiness, uplink);
    grants = new GrantHandler(agent, policy, timer, readiness, uplink);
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

  public void onGrants(byte[] bytes) {
    grants.handle(bytes);
  }

  public void onConnected() {
    timer.hurry();
    policy.onConnected();
  }

  public void sendStatusIfDue() {
    if (uplink.changeQueueIdIfDue()) {
      // Grants and receipts name only the session, so it gets a new number. Those that are still on
      // their way are meant for the previous queue id.
      agent.filter().beginSession(agent.filter().session());
      grants.dropHeldGrants();
    }
    statuses.sendIfDue();
  }

  /** Disarms the radio. The session is of no use afterwards. */
  public void end(boolean saysGoodbye) {
    readiness.leave();
    if (saysGoodbye) {
      statuses.send();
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
}
