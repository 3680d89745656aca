package evenpass.agent.core;

import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.MessageSender;
import evenpass.agent.session.AgentContext;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.GrantFilter;
import evenpass.agent.session.Session;
import evenpass.agent.sleep.AlwaysAwake;
import evenpass.agent.sleep.SleepCycle;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.sleep.WakeCycle;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.Loop;
import evenpass.common.wire.SleepState;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One agent. It hands what arrives, and the ticks of its timer, to its {@link WakeCycle}.
 * Everything runs on its loop, so it is the same code in real and in simulated time.
 */
public final class AgentCore {
  private static final Logger LOG = LoggerFactory.getLogger(AgentCore.class);
  private static final int MAX_WAITING_EVENTS = 64;

  private final Loop loop;
  private final AgentContext agent;
  private final @Nullable MessageQueue queue;
  private final WakeCycle cycle;
  private final Semaphore eventPermits = new Semaphore(MAX_WAITING_EVENTS);

  private volatile State state = State.CONNECTING;
  private long timerMs = Long.MAX_VALUE;

  public AgentCore(AgentSettings settings, AgentParts parts) {
    loop = parts.loop();
    queue = parts.queue();
    WarningLog warnings =
        new WarningLog(text -> LOG.warn("{}: {}", settings.id(), text), loop::steadyMs);
    agent =
        new AgentContext(
            settings,
            loop,
            parts.signalling(),
            parts.random(),
            new Transmitter(parts.radio(), settings.maxPowerDbm(), parts.licence(), loop, warnings),
            new GrantFilter(settings, warnings),
            queue == null ? null : new MessageSender(queue, parts.key(), warnings),
            warnings);
    SleepSettings sleep = parts.sleep();
    cycle = sleep == null ? new AlwaysAwake(agent) : new SleepCycle(agent, sleep, this::postCheck);
  }

  /** Opens the link and says hello, unless it is time to sleep. May be called from any thread. */
  public void start() throws IOException {
    loop.execute(agent.transmitter()::poll);
    if (queue != null) {
      queue.onAdded(this::postCheck);
    }
    agent.signalling().open(this::post);
    postCheck();
  }

  /** Disarms the radio and says goodbye. Call it on the loop, and close the link afterwards. */
  public void stop() {
    if (state != State.LEAVING) {
      state = State.LEAVING;
      cycle.session().ifPresent(session -> session.end(true));
      agent.transmitter().close();
    }
  }

  /** Gives a sleeping agent its appointments, as its installer would. Call it on the loop. */
  public void install(SleepState appointments) {
    if (cycle instanceof SleepCycle sleeping) {
      sleeping.install(appointments);
      postCheck();
    }
  }

  /** May be called from any thread. */
  public State state() {
    return state;
  }

  /** Returns when it will wake, if it is asleep. May be called from any thread. */
  public Optional<Instant> asleepUntil() {
    return state == State.LEAVING ? Optional.empty() : cycle.asleepUntil();
  }

  /** Returns the number of grants that came too late. Call it on the loop, or once that is over. */
  public long lateGrants() {
    return agent.filter().late();
  }

  /** Makes the agent look at the time and at its queue, since one of them has changed. */
  private void postCheck() {
    post(() -> {});
  }

  /** Hands an event to the loop from any thread. In a flood, the excess is dropped. */
  private void post(Runnable event) {
    if (eventPermits.tryAcquire()) {
      loop.execute(
          () -> {
            eventPermits.release();
            handle(event);
          });
    }
  }

  private void handle(Runnable event) {
    if (state == State.LEAVING) {
      return;
    }
    try {
      cycle.handle(event);
    } finally {
      state = cycle.session().map(Session::state).orElse(State.CONNECTING);
      setTimer();
    }
  }

  /** Timers can't be cancelled, so one that an earlier timer has replaced does nothing. */
  private void setTimer() {
    long nowMs = loop.steadyMs();
    long dueMs = nowMs + cycle.idleMs();
    if (dueMs < timerMs) {
      timerMs = dueMs;
      loop.after(
          dueMs - nowMs,
          () -> {
            if (timerMs == dueMs) {
              timerMs = Long.MAX_VALUE;
              handle(agent.transmitter()::poll);
            }
          });
    }
  }
}
