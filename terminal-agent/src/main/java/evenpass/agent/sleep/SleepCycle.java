package evenpass.agent.sleep;

import evenpass.agent.queue.MessageSender;
import evenpass.agent.session.AgentContext;
import evenpass.agent.session.Session;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.budget.Airtime;
import evenpass.common.time.Loop;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.SleepState;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The wake cycle of an agent that sleeps: it wakes the radio, makes a call, and powers down again.
 */
public final class SleepCycle implements WakeCycle {
  private static final Logger LOG = LoggerFactory.getLogger(SleepCycle.class);

  /** A message that would expire within this time of the ordinary call counts as urgent. */
  private static final int EXPIRY_MARGIN_MS = 30_000;

  /** How often a radio with data of its own is asked for it, while the satellite stays in view. */
  private static final int RADIO_CHECK_MS = 300_000;

  /** Many real-time clocks can't set an alarm more than 24 hours ahead. */
  private static final long LONGEST_SLEEP_MS = 23 * 3_600_000;

  private final AgentContext agent;
  private final Loop loop;
  private final Transmitter transmitter;
  private final SleepSchedule schedule;
  private final SleepSettings settings;
  private final Runnable onAlarm;

  // The agent is awake while it has a call. While the radio opens or wakes, both of these are null.
  private @Nullable Call call;
  private volatile @Nullable Instant asleepUntil;

  private boolean hadMessages = true;
  private long urgentBits;
  private long backlogAtSleepBits;
  private long radioCheckedMs = Long.MIN_VALUE;

  public SleepCycle(AgentContext agent, SleepSettings settings, Runnable onAlarm) {
    this.settings = settings;
    this.agent = agent;
    this.onAlarm = onAlarm;
    loop = agent.loop();
    transmitter = agent.transmitter();
    schedule =
        new SleepSchedule(
            settings.state(), settings.powersDown(), settings.store(), agent.random());
  }

  public void install(SleepState state) {
    schedule.replace(state);
  }

  @Override
  public void handle(Runnable event) {
    if (call != null && !call.handle(event)) {
      endCall(call);
    }
    if (call == null) {
      sleepOrCall();
    }
  }

  @Override
  public long idleMs() {
    Instant until = asleepUntil;
    if (until != null) {
      return until.toEpochMilli() - loop.wallMs();
    }
    return call == null ? transmitter.pollMs() : call.idleMs();
  }

  @Override
  public Optional<Session> session() {
    return Optional.ofNullable(call).map(Call::session);
  }

  @Override
  public Optional<Instant> asleepUntil() {
    return Optional.ofNullable(asleepUntil);
  }

  private void endCall(Call ended) {
    call = null;
    radioCheckedMs = loop.wallMs();
    ended.end();
    if (agent.messages() != null) {
      agent.messages().startOver();
    }
  }

  private void sleepOrCall() {
    long nowMs = loop.wallMs();
    if (asleepUntil != null && nextWakeMs(nowMs) <= nowMs) {
      asleepUntil = null;
      transmitter.wake();
    }
    if (asleepUntil == null) {
      transmitter.poll();
      if (transmitter.isStarting()) {
        return;
      }
      nowMs = loop.wallMs();
      if (nextCallMs(urgency(nowMs), nowMs) <= nowMs) {
        call = new Call(agent, schedule, settings.powersDown());
        call.session().sendStatusIfDue();
        return;
      }
      radioCheckedMs = transmitter.isIdle() ? nowMs : radioCheckedMs;
    }
    sleepUntil(Instant.ofEpochMilli(nextWakeMs(nowMs)));
  }

  /** A long sleep is made in steps. After each, the host is told of the next one. */
  private void sleepUntil(Instant wake) {
    long wholeSteps = Math.max(0, wake.toEpochMilli() - loop.wallMs() - 1) / LONGEST_SLEEP_MS;
    Instant stepEnd = wake.minusMillis(wholeSteps * LONGEST_SLEEP_MS);
    // A host that woke to queue a message must be told to sleep again, even until the same time.
    long backlogBits = agent.messages() == null ? 0 : agent.messages().backlogBits();
    if (stepEnd.equals(asleepUntil) && backlogBits == backlogAtSleepBits) {
      return;
    }
    backlogAtSleepBits = backlogBits;
    if (asleepUntil == null) {
      agent.signalling().pause();
      if (settings.powersDown()) {
        transmitter.sleep(wake);
      }
    }
    asleepUntil = stepEnd;
    LOG.info(
        "{}: {} until {}",
        agent.settings().id(),
        settings.powersDown() ? "asleep" : "waiting",
        wake.truncatedTo(ChronoUnit.SECONDS));
    loop.setAlarm(stepEnd.toEpochMilli(), onAlarm);
    settings.onSleep().accept(stepEnd);
  }

  /** A radio that sleeps can't say whether it has data of its own, so it is woken to be asked. */
  private long nextWakeMs(long nowMs) {
    Urgency urgency = urgency(nowMs);
    long callMs = nextCallMs(urgency, nowMs);
    if (agent.usableMessages() != null || urgency != Urgency.NONE) {
      return callMs;
    }
    long againMs = radioCheckedMs + RADIO_CHECK_MS;
    long checkMs =
        schedule.isSearching(nowMs)
            ? againMs
            : schedule
                .current(radioCheckedMs)
                .map(checked -> Math.min(checked.untilS() * 1000, againMs))
                .orElse(nowMs);
    return Math.min(callMs, nextCallMs(Urgency.ORDINARY, Math.max(nowMs, checkMs)));
  }

  /**
   * A terminal that saves its battery makes no call while its duty cycle holds it back. One that
   * could never send a burst calls as usual, so that the operator sees why.
   */
  private long nextCallMs(Urgency urgency, long fromMs) {
    long allowedMs =
        settings.powersDown() && transmitter.isHeldBack()
            ? transmitter.earliestStartMs()
            : Long.MAX_VALUE;
    return schedule.nextCallMs(
        urgency,
        allowedMs == Long.MAX_VALUE
            ? fromMs
            : Math.max(fromMs, allowedMs + Airtime.CONTROLLER_MARGIN_MS));
  }

  private Urgency urgency(long nowMs) {
    MessageSender messages = agent.usableMessages();
    if (messages == null) {
      return transmitter.isIdle()
          ? Urgency.NONE
          : Sleep.isBusy(transmitter.backlogBits()) ? Urgency.AT_ONCE : Urgency.ORDINARY;
    }
    long backlogBits = messages.backlogBits();
    if (backlogBits > 0 && !hadMessages) {
      schedule.noteFirstMessage(nowMs);
    }
    hadMessages = backlogBits > 0;
    QueueStatus queue = messages.status(nowMs);
    if (queue.urgentBits() > urgentBits) {
      schedule.noteUrgentMessage();
    }
    urgentBits = queue.urgentBits();
    if (backlogBits == 0) {
      return Urgency.NONE;
    }
    Long expiresInS = queue.expiresInS();
    boolean expiresSoon =
        expiresInS != null
            && nowMs + 1000 * expiresInS - EXPIRY_MARGIN_MS
                < schedule.nextCallMs(Urgency.ORDINARY, nowMs);
    boolean isPressing =
        backlogBits >= agent.signalling().wholePassBits() || urgentBits > 0 || expiresSoon;
    return isPressing || !settings.powersDown() ? Urgency.AT_ONCE : Urgency.ORDINARY;
  }
}
