package evenpass.agent.session;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether a session may obey grants. It may while the radio works, the controller accepts
 * the agent, and recent replies show that the clocks agree.
 */
final class Readiness {
  private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);

  /** How many intervals may pass without a reply before the clock check is too old to trust. */
  private static final int SILENT_INTERVALS = 4;

  private final AgentContext agent;
  private final ControllerLink link;
  private final Verdicts verdicts;
  private final Loop loop;
  private final StatusTimer timer;
  private final ClockCheck clock;
  private State state = State.CONNECTING;

  private long repliedMs;

  /** The interval between statuses at the last reply, which says how long that reply is trusted. */
  private int repliedIntervalMs;

  Readiness(AgentContext agent, ControllerLink link, StatusTimer timer) {
    this.agent = agent;
    this.link = link;
    verdicts = new Verdicts(agent.settings());
    this.timer = timer;
    loop = agent.loop();
    clock = new ClockCheck(agent.settings().clockToleranceMs());
    repliedMs = loop.steadyMs();
    repliedIntervalMs = timer.intervalMs();
  }

  /** Returns the state as of the last {@link #update}. */
  State state() {
    return state;
  }

  boolean isReady() {
    return state == State.READY;
  }

  boolean isClockUndecided() {
    return state == State.CONNECTING && clock.agreement() == ClockCheck.Agreement.UNDECIDED;
  }

  Obstacle obstacle() {
    return verdicts.obstacle();
  }

  /** Returns the state that follows from all that is known now. */
  State evaluate() {
    if (!agent.transmitter().works()) {
      return agent.transmitter().hasFailed() ? State.RADIO : State.CONNECTING;
    }
    if (verdicts.refusal() != null) {
      return State.REFUSED;
    }
    return switch (clock.agreement()) {
      case UNKNOWN, UNDECIDED -> State.CONNECTING;
      case DISAGREE -> State.CLOCK;
      case AGREE -> State.READY;
    };
  }

  /** Changes to that state. An agent that is no longer ready disarms its radio. */
  void update() {
    State next = evaluate();
    if (next == state) {
      return;
    }
    if (isReady()) {
      agent.transmitter().disarm();
    }
    state = next;
    timer.restartQuickTries();
    switch (next) {
      case READY -> LOG.info("{}: ready for grants from {}", agent.settings().id(), link);
      case CLOCK -> agent.warnings().warn("silent, because the clocks disagree", clock.describe());
      case REFUSED ->
          agent.warnings().warn("silent, because it was refused", "" + verdicts.refusal());
      case CONNECTING, RADIO, LEAVING -> {}
    }
  }

  /** Also reports an undecided clock check, which is news to the controller but no new state. */
  void updateAfterReply(boolean wasClockUndecided) {
    update();
    if (isClockUndecided() != wasClockUndecided) {
      timer.restartQuickTries();
    }
    if (isClockUndecided()) {
      String cause =
          "silent, because the link's delay leaves it undecided whether the clocks agree";
      agent.warnings().warn(cause, clock.describe());
    }
  }

  void leave() {
    state = State.LEAVING;
    agent.transmitter().disarm();
  }

  void beginRoundTrip(long sentMs, int statusBytes) {
    clock.noteStatus(sentMs, link.overhead().statusBytes() + statusBytes);
  }

  /** Checks the clocks by a reply. Returns false for one that is late, repeated or unasked for. */
  boolean takeRoundTrip(ExtendedReply reply, int replyBytes) {
    if (!clock.add(reply, link.overhead().replyBytes() + replyBytes, loop.wallMs())) {
      return false;
    }
    repliedMs = loop.steadyMs();
    repliedIntervalMs = timer.intervalMs();
    return true;
  }

  /** Notes whether a reply accepts the agent, and returns that. */
  boolean takeVerdict(ExtendedReply extended) {
    return verdicts.take(extended, isReady());
  }

  /** Forgets what the replies have shown, if the last one is too old. */
  void expireLastReply() {
    if (loop.steadyMs() - repliedMs > (long) SILENT_INTERVALS * repliedIntervalMs) {
      clock.forget();
      verdicts.forgetRefusal();
      repliedMs = loop.steadyMs();
      agent.warnings().warn("no answer from the controller", link);
    }
  }

  void noteClockStep() {
    clock.noteStep();
    timer.restartQuickTries();
  }

  /** A message that arrives before it was sent shows that one of the clocks has moved. */
  void checkSendingTime(long sentMs) {
    if (sentMs - loop.wallMs() > agent.settings().clockToleranceMs()) {
      clock.forget();
      timer.restartQuickTries();
      update();
    }
  }

  /**
   * A busy sleeper checks its clock rarely. In between, the time that a message of grants seems to
   * have taken shows whether the clock may have drifted out of the tolerance.
   */
  boolean mayHaveDrifted(long sentMs, int grantsBytes) {
    int usualMs = agent.settings().intervalMs();
    return repliedIntervalMs > usualMs
        && loop.steadyMs() - repliedMs > usualMs
        && !clock.confirms(sentMs, link.overhead().grantsBytes() + grantsBytes, loop.wallMs());
  }
}
