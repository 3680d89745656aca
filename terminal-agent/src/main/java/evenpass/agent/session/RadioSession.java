package evenpass.agent.session;

import evenpass.agent.link.radio.HeardBeacon;
import evenpass.agent.link.radio.RadioLink;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.PacketKind;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.Obstacle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session on the radio link. It is ready for as long as it has a fresh beacon, which also gives
 * it the time. Its status goes in each of its bursts, and in an open slot when none is granted.
 */
final class RadioSession implements Session {
  private static final Logger LOG = LoggerFactory.getLogger(RadioSession.class);

  /** Any satellite that is in view sends a beacon within this time, and most send three. */
  private static final int LISTENING_MS = GrantMessage.HORIZON_MS + 200;

  /** No beacon takes longer from its first bit until the agent has it. */
  private static final int LONGEST_RECEPTION_MS = 1250;

  private final AgentContext agent;
  private final RadioLink link;
  private final SessionPolicy policy;
  private final Runnable listen;
  private final Loop loop;
  private final ClockStepDetector clockSteps;
  private final Verdicts verdicts;
  private final Uplink uplink;
  private final StatusBurstSender bursts;
  private final OpenAccess access;
  private final long beganMs;

  private State state = State.CONNECTING;
  private @Nullable HeardBeacon heard;
  private long ignoresPacketsUntilMs = Long.MIN_VALUE;

  /** The task keeps the radio listening, and does nothing while it is. */
  RadioSession(AgentContext agent, RadioLink link, SessionPolicy policy, Runnable listen) {
    this.agent = agent;
    this.link = link;
    this.policy = policy;
    this.listen = listen;
    loop = agent.loop();
    agent.filter().beginSession(agent.random().nextInt(1, 0x10000));
    clockSteps = new ClockStepDetector(loop, agent.settings().clockToleranceMs());
    verdicts = new Verdicts(agent.settings());
    uplink = new Uplink(agent, policy);
    bursts = new StatusBurstSender(agent, link.settings().identity(), policy, uplink);
    access = new OpenAccess(agent, link, policy, uplink, bursts);
    beganMs = loop.steadyMs();
  }

  @Override
  public void handle(Runnable event) {
    long stepMs = clockSteps.stepMs();
    if (stepMs != 0) {
      uplink.noteClockStep(stepMs);
      link.noteClockStep(stepMs);
      heard = null; // The radio may keep the host's time, and then its timing has stepped too.
      // A packet that was under way has times from before the step.
      ignoresPacketsUntilMs = loop.steadyMs() + LONGEST_RECEPTION_MS;
    }
    update();
    event.run();
    update();
    if (heard != null) {
      uplink.expire(heard.controllerMs(loop.wallMs()));
    }
  }

  void onPacket(ReceivedPacket packet, long heardMs) {
    if (loop.steadyMs() < ignoresPacketsUntilMs) {
      return;
    }
    HeardBeacon last = heard;
    if (PacketKind.of(packet.bytes()) == PacketKind.BEACON) {
      link.readBeacon(packet, heardMs).ifPresent(this::onBeacon);
    } else if (last != null) {
      link.readAnswer(packet.bytes(), last, uplink.queueId())
          .ifPresent(answer -> onAnswer(answer, last));
    }
  }

  @Override
  public void sendStatusIfDue() {
    update();
    if (uplink.changeQueueIdIfDue()) {
      agent.filter().beginSession(agent.filter().session());
    }
    if (heard != null) {
      access.sendIfDue(heard, state == State.REFUSED);
    }
  }

  /** It says no goodbye, since its last burst has said how much it had left. */
  @Override
  public void end(boolean saysGoodbye) {
    state = State.LEAVING;
    agent.transmitter().disarm();
  }

  @Override
  public long idleMs() {
    long pollMs = agent.transmitter().pollMs();
    return hasArmedBursts() ? Math.min(pollMs, bursts.armedUntilMs() - loop.steadyMs()) : pollMs;
  }

  @Override
  public boolean hasArmedBursts() {
    return state == State.READY && loop.steadyMs() < bursts.armedUntilMs();
  }

  @Override
  public boolean isOutOfReach() {
    return heard == null && loop.steadyMs() - beganMs >= LISTENING_MS;
  }

  @Override
  public long backOffMs() {
    return access.backOffMs();
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public Obstacle obstacle() {
    return verdicts.obstacle();
  }

  @Override
  public Uplink uplink() {
    return uplink;
  }

  private void onBeacon(HeardBeacon next) {
    HeardBeacon last = heard;
    Beacon beacon = next.beacon();
    if (last == null
        || last.beacon().run() != beacon.run()
        || last.beacon().satellite() != beacon.satellite()) {
      // What was armed by another clock could now fall into another terminal's slot.
      if (last != null) {
        agent.transmitter().disarm();
      }
      access.meetController(verdicts.refusal() != null);
      verdicts.forgetRefusal();
    }
    heard = next;
    policy.onConnected();
  }

  private void onAnswer(Answer answer, HeardBeacon beacon) {
    if (answer.session() == agent.filter().session()) {
      takeReply(answer, beacon);
      access.noteAnswer();
    } else if (answer.session() != Answer.ANY_SESSION) {
      // The controller still serves an earlier start of this agent, or another one with its id.
      agent.filter().countDropped(answer.grants().size());
      access.insist();
      return;
    }
    update();
    if (state != State.READY) {
      agent.filter().countDropped(answer.grants().size());
    } else if (!bursts.sendGranted(answer.grants(), beacon)) {
      access.insist();
    }
  }

  /** An answer with no reply also shows that the agent has been heard. */
  private void takeReply(Answer answer, HeardBeacon beacon) {
    long nowMs = Math.max(0, loop.wallMs());
    Answer.StatusReply stated = answer.reply();
    Reply.Verdict verdict = stated == null ? Reply.Verdict.ACCEPTED : stated.verdict();
    ExtendedReply reply =
        new ExtendedReply(
            new Reply(agent.settings().beam(), answer.session(), nowMs, nowMs, verdict));
    if (stated != null) {
      reply =
          reply
              .withObstacle(stated.obstacle())
              .withAppointments(beacon.onOwnClock(stated.appointments()));
      verdicts.take(reply, true);
    }
    boolean isAccepted = verdicts.refusal() == null;
    if (answer.receipt() != null) {
      uplink.takeReceipt(answer.receipt(), answer.sentMs());
    } else if (stated != null && isAccepted) {
      uplink.takeReply(reply);
    }
    policy.onReply(reply, isAccepted);
  }

  private void update() {
    listen.run();
    if (heard != null && !(agent.transmitter().works() && heard.isFresh(loop.wallMs()))) {
      heard = null;
    }
    State next;
    if (!agent.transmitter().works() && agent.transmitter().hasFailed()) {
      next = State.RADIO;
    } else if (heard == null) {
      next = State.CONNECTING;
    } else {
      next = verdicts.refusal() == null ? State.READY : State.REFUSED;
    }
    if (next == state) {
      return;
    }
    if (state == State.READY) {
      agent.transmitter().disarm();
    }
    state = next;
    switch (next) {
      case READY -> LOG.info("{}: ready for grants from {}", agent.settings().id(), link);
      case REFUSED ->
          agent.warnings().warn("silent, because it was refused", "" + verdicts.refusal());
      case CONNECTING -> LOG.info("{}: listening for a beacon", agent.settings().id());
      case CLOCK, RADIO, LEAVING -> {}
    }
  }
}
