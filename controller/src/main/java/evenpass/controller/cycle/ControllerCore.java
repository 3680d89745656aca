package evenpass.controller.cycle;

import static java.util.Objects.requireNonNull;

import evenpass.common.fault.Text;
import evenpass.common.fault.Throttle;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.controller.forecast.Forecast;
import evenpass.controller.frame.Allocation;
import evenpass.controller.frame.Dispatcher;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller: it learns who is there, and publishes each frame a lead time ahead. Everything
 * runs on its loop, so it is the same code in real and in simulated time.
 */
public final class ControllerCore implements FleetLink.Desk {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerCore.class);

  /** It wakes at least this often, to notice a step of the clock. */
  private static final int LONGEST_SLEEP_MS = 200;

  private static final int STATUS_PERIOD_MS = 1000;
  private static final int MAX_WAITING_OUTCOMES = 100_000;

  /**
   * A grant of an earlier run starts within the horizon. The rest allows for the agents' clocks.
   */
  public static final int HOLD_OFF_MS = GrantMessage.HORIZON_MS + 100;

  /** Where the slots of a run are in time, and where it ends. */
  public record Course(Forecast forecast, long endSlot) {}

  private final Scenario scenario;
  private final Timing timing;
  private final Course course;
  private final Loop loop;
  private final FleetLink link;
  private final Consumer<SlotPlan> receiver;
  private final Dispatcher dispatcher;
  private final Telemetry telemetry;
  private final Map<String, Integer> indices;
  private final Reception reception;
  private final Reception.@Nullable Visit[] applied;
  private final BlockingQueue<Outcome> outcomes = new LinkedBlockingQueue<>(MAX_WAITING_OUTCOMES);
  private final Throttle warnings = new Throttle(LOG::warn);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  private volatile ControllerStatus status;
  private long firstWireSlot;
  private long nextSlot;
  private long statusDueMs;

  /** Neither the planning nor the receiver may make a caller wait, unless time is simulated. */
  public ControllerCore(
      Scenario scenario,
      Course course,
      Scheduler scheduler,
      Executor planning,
      Loop loop,
      FleetLink link,
      Consumer<SlotPlan> receiver) {
    this.scenario = scenario;
    this.course = course;
    this.loop = loop;
    this.link = link;
    this.receiver = receiver;
    timing = scenario.timing();
    dispatcher = new Dispatcher(scenario, course.forecast(), course.endSlot(), scheduler, planning);
    telemetry = new Telemetry(scenario, dispatcher);
    indices = scenario.indices();
    reception = new Reception(indices.size());
    applied = new Reception.Visit[indices.size()];
    status = telemetry.status(loop.wallMs());
  }

  /** Returns the first slot on the wire that begins after a time. */
  public static long slotAfter(long wallMs, Timing timing) {
    return Math.floorDiv(wallMs, timing.slotMs()) + 1;
  }

  /** Begins the run, whose slot 0 is this slot on the wire. Call it on the loop. */
  public void start(long wireSlot) {
    firstWireSlot = wireSlot;
    statusDueMs = loop.steadyMs();
    tick();
  }

  /** Takes in what has been reported so far. Call it on the loop. */
  public Dispatcher catchUp() {
    long nowMs = loop.steadyMs();
    for (int terminal = 0; terminal < applied.length; terminal++) {
      Reception.Visit visit = reception.latest(terminal);
      if (visit != null) {
        attend(terminal, visit, nowMs);
      }
    }
    for (Outcome outcome = outcomes.poll(); outcome != null; outcome = outcomes.poll()) {
      Integer terminal = indices.get(outcome.terminal());
      if (terminal != null) {
        dispatcher.settle(
            outcome.slot() - firstWireSlot, terminal, outcome.decoded(), outcome.snrDb());
      }
    }
    return dispatcher;
  }

  /** Completes when the last slot is over. */
  public CompletableFuture<Boolean> ended() {
    return ended;
  }

  /** Takes an outcome, on any thread. */
  public void report(Outcome outcome) {
    if (!outcomes.offer(outcome)) {
      warnings.warn("dropped an outcome", "the receiver reports more than was granted");
    }
  }

  @Override
  public boolean knows(String terminal) {
    return indices.containsKey(terminal);
  }

  @Override
  public Optional<Reply> take(String terminal, TerminalStatus report) {
    Integer index = indices.get(terminal);
    Optional<Reply.Verdict> verdict =
        index == null
            ? Optional.of(Reply.Verdict.UNKNOWN)
            : reception.take(index, report, loop.steadyMs());
    if (index == null) {
      warnings.warn("refused a terminal that is not in the roster", Text.quote(terminal));
    } else if (verdict.equals(Optional.of(Reply.Verdict.DUPLICATE))) {
      warnings.warn("two agents use one id", Text.quote(terminal));
    }
    return verdict.map(
        v -> new Reply(scenario.beam(), report.session(), report.sentMs(), loop.wallMs(), v));
  }

  @Override
  public GrantMessage noGrants(String terminal) {
    Reception.Visit visit = reception.latest(requireNonNull(indices.get(terminal)));
    return message(terminal, visit, List.of());
  }

  @Override
  public ControllerStatus status() {
    return status;
  }

  private void attend(int terminal, Reception.Visit visit, long nowMs) {
    Reception.Visit before = applied[terminal];
    applied[terminal] = visit;
    TerminalStatus report = visit.status();
    if (before != null && before.status().session() != report.session()) {
      dispatcher.learner().forgive(terminal);
    }
    if (!visit.isReady(nowMs)) {
      dispatcher.ledger().leave(terminal);
    } else if (!visit.equals(before)) {
      dispatcher
          .ledger()
          .arrive(terminal, orInfinite(report.maxPowerDbm()), orInfinite(report.backlogBits()));
    }
  }

  private static double orInfinite(@Nullable Number value) {
    return value == null ? Double.POSITIVE_INFINITY : value.doubleValue();
  }

  private void tick() {
    try {
      followClock();
      if (nextSlot < course.endSlot() && loop.wallMs() >= startMs(nextSlot) - timing.leadMs()) {
        publishFrame();
      }
      boolean over = nextSlot >= course.endSlot() && loop.wallMs() >= startMs(nextSlot);
      if (over || loop.steadyMs() >= statusDueMs) {
        statusDueMs = loop.steadyMs() + STATUS_PERIOD_MS;
        catchUp();
        status = telemetry.status(loop.wallMs());
        link.publish(status);
      }
      if (over) {
        ended.complete(true);
      }
    } finally {
      // Whatever went wrong with this frame, there will be a next one.
      if (!ended.isDone()) {
        long dueMs = startMs(nextSlot) - (nextSlot < course.endSlot() ? timing.leadMs() : 0);
        loop.after(Math.max(0, Math.min(LONGEST_SLEEP_MS, dueMs - loop.wallMs())), this::tick);
      }
    }
  }

  /** Skips the frames that it is too late for, and goes back with a clock that steps back. */
  private void followClock() {
    long nowMs = loop.wallMs();
    long aheadMs = startMs(nextSlot) - nowMs;
    long frameMs = (long) timing.frameSlots() * timing.slotMs();
    long leastLeadMs = timing.leadMs() / 5;
    if (aheadMs > HOLD_OFF_MS + frameMs + timing.leadMs()) {
      warnings.warn("the clock has stepped back", "by about " + aheadMs + " ms");
      nextSlot = slotAfter(nowMs + HOLD_OFF_MS, timing) - firstWireSlot;
    } else if (aheadMs < leastLeadMs && nextSlot < course.endSlot()) {
      long frames = (leastLeadMs - aheadMs + frameMs - 1) / frameMs;
      warnings.warn("skipped frames that were too late", frames);
      telemetry.skipped(frames);
      nextSlot = Math.min(course.endSlot(), nextSlot + frames * timing.frameSlots());
    }
  }

  private void publishFrame() {
    long beganNanos = System.nanoTime();
    long firstSlot = nextSlot;
    nextSlot = Math.min(course.endSlot(), firstSlot + timing.frameSlots());
    List<Allocation> frame = catchUp().frame(firstSlot, (int) (nextSlot - firstSlot));
    Framer framer = new Framer(scenario, course.forecast(), firstWireSlot);
    framer.plans(frame).forEach(receiver);
    framer
        .grants(frame)
        .forEach(
            (terminal, grants) ->
                link.publish(
                    message(scenario.terminals().get(terminal).id(), applied[terminal], grants)));
    boolean late = startMs(firstSlot) - loop.wallMs() < timing.leadMs() / 2;
    telemetry.published(late, System.nanoTime() - beganNanos);
  }

  private GrantMessage message(
      String terminal, Reception.@Nullable Visit visit, List<Grant> grants) {
    int session = visit == null ? 0 : visit.status().session();
    return new GrantMessage(
        scenario.beam(),
        terminal,
        session,
        loop.wallMs(),
        timing.slotMs(),
        timing.guardUs(),
        grants);
  }

  private long startMs(long slot) {
    return (firstWireSlot + slot) * timing.slotMs();
  }
}
