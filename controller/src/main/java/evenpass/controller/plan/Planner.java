package evenpass.controller.plan;

import evenpass.common.error.WarningLog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.lookahead.Lookahead;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a scheduler away from the slot thread, a contact at a time.
 *
 * <p>A contact after a gap is planned some minutes before it begins. One that follows closely is
 * planned during this one, from the ledger as this one's plan will leave it. While all goes as
 * planned, the schedule therefore doesn't depend on how long planning takes. When something goes
 * otherwise, the rest of the pass is planned again, and the old plan holds until the new is ready.
 */
public final class Planner implements PickSource {
  private static final Logger LOG = LoggerFactory.getLogger(Planner.class);

  /** How long before a contact begins its plan is made. It allows for a slow flight computer. */
  public static final int PLANNING_LEAD_S = 300;

  /** Passes shorter than this are planned several at a time. */
  public static final int LEAST_SLOTS = 100;

  /** Planning a window with this many grants takes several seconds. */
  private static final int LARGE_WINDOW_GRANTS = 5000;

  /**
   * In a constellation a long contact is planned in parts of this length, and the coarse plan
   * covers the rest.
   */
  private static final int SHARED_WINDOW_S = 600;

  private static final double LEAST_REPLAN_GAP_S = 1;
  private static final int MOST_REPLANS_A_PASS = 16;

  /** How many tries at making up a loss there is time for at the end of a run. */
  private static final int REPAIR_ROUNDS = 3;

  /** The value of {@link #validUntil} when no plan allows for the latest change. */
  private static final long NOTHING_IS_VALID = Long.MIN_VALUE;

  /** What a job is for, the most urgent first. */
  private enum Purpose {
    /** The slot that is granted next has no plan. */
    FIRST_PLAN,
    /** The plan in force was made before something changed. */
    REPLAN,
    /** The plan in force is valid, and the pass after it has none. */
    NEXT_PASS
  }

  /** The slots that a job is to plan, and the slot that was next when it was asked for. */
  private record Order(Purpose purpose, long nowSlot, long firstSlot, long endSlot) {}

  /** A job that was handed to the executor, and how many changes it knew of. */
  private record Submitted(Order order, long changes, PlanningJob job) {}

  /** The picks are empty where the scheduler's answer was of no use. */
  private record PlannedSlot(Optional<List<Pick>> picks, long endOfPlan, long changes) {}

  private final Scheduler scheduler;
  private final SchedulingContext setting;
  private final Fleet fleet;
  private final SchedulingState[] terminals;
  private final Supplier<OptionalLong> maxWaitSlots;
  private final Prospects prospects;
  private final Peers peers;
  private final BacklogWatch backlogs;
  private final Timing timing;
  private final long endOfRun;
  private final long repairFrom;
  private final Executor executor;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final NavigableMap<Long, PlannedSlot> plan = new TreeMap<>();

  /**
   * The slots of the plan by terminal, or null if that has not been worked out since it changed.
   */
  private @Nullable Map<Integer, NavigableSet<Long>> slotsByTerminal;

  /** There is at most one job, so a scheduler that hangs holds up nothing but later plans. */
  private @Nullable Submitted submitted;

  /** From here on the cheap rule decides: the end of the run, or sooner once bursts get lost. */
  private long endOfPlans;

  /** The slots before this one were planned after the latest change. */
  private long validUntil = NOTHING_IS_VALID;

  private long earliestReplanSlot = Long.MIN_VALUE;
  private long lastPreparedSlot = Long.MIN_VALUE;
  private long fleetVersion;
  private int failedPlans;

  /** Counts the changes in the fleet and its backlogs that call for a new plan. */
  private long changes;

  private BacklogWatch.Growth backlogGrowth = BacklogWatch.Growth.NONE;

  public Planner(
      Scenario scenario,
      Scheduler scheduler,
      SchedulingContext setting,
      Fleet fleet,
      Supplier<OptionalLong> maxWaitSlots,
      Executor executor) {
    this.maxWaitSlots = maxWaitSlots;
    prospects = new Prospects(scenario, setting);
    this.scheduler = scheduler;
    this.setting = setting;
    this.fleet = fleet;
    terminals = fleet.terminals();
    peers = new Peers(fleet.ledger(), setting);
    backlogs = new BacklogWatch(terminals, setting::isUnplanned);
    timing = setting.timing();
    endOfRun = setting.contacts().endOfLastContact();
    endOfPlans = endOfRun;

    repairFrom = endOfRun - Math.min(REPAIR_ROUNDS * setting.roundSlots(), endOfRun / 4);
    this.executor = executor;
  }

  @Override
  public void prepare(long nextSlot) {
    if (nextSlot < lastPreparedSlot) {
      forget(); // The clock has gone back, so the plan is for slots that are now far off.
    }
    lastPreparedSlot = nextSlot;
    backlogGrowth = backlogs.check(setting.contacts().inView(nextSlot));
    if (fleetVersion != fleet.version().number()
        || backlogGrowth == BacklogWatch.Growth.NEEDS_A_PLAN) {
      fleetVersion = fleet.version().number();
      changes++;
      invalidatePlan();
    }
    if (scheduler instanceof Lookahead && peers.needReplan(nextSlot)) {
      invalidatePlan();
    }
    collect(nextSlot);
    plan.headMap(nextSlot).clear();
    prospects.forgetBefore(nextSlot);
    if (submitted == null && nextSlot < endOfPlans) {
      whatIsNeeded(nextSlot).ifPresent(this::submit);
      collect(nextSlot);
    }
  }

  @Override
  public void invalidatePlan() {
    validUntil = NOTHING_IS_VALID;
  }

  /**
   * A burst that is lost in the last moments of a run can't be planned again. So once bursts do get
   * lost, the plans aim to be done a little early, and what is left goes to whoever is behind.
   */
  @Override
  public void noteLoss() {
    endOfPlans = repairFrom;
  }

  @Override
  public void forget() {
    plan.clear();
    slotsByTerminal = null;
    earliestReplanSlot = Long.MIN_VALUE;
    if (submitted != null) {
      submitted.job().abandon();
    }
  }

  @Override
  public int takeFailedPlans() {
    int failed = failedPlans;
    failedPlans = 0;
    return failed;
  }

  @Override
  public boolean isIdle() {
    return submitted == null
        || switch (submitted.job().state()) {
          case RUNNING, ABANDONED -> false;
          case ANSWERED, DISCARDED -> true;
        };
  }

  @Override
  public Optional<Choice> picks(long slot, Outlook now) {
    if (slot >= endOfPlans) {
      return Optional.of(new Choice(List.of(), now.nSic(), true));
    }
    PlannedSlot planned = plan.get(slot);
    if (planned == null || planned.picks().isEmpty()) {
      return Optional.empty();
    }
    List<Pick> all = planned.picks().get();
    List<Pick> picks = all.stream().filter(p -> now.snr(0, p.terminal()) > 0).toList();
    if (picks.size() < all.size()) {
      invalidatePlan(); // A terminal that misses its burst needs another, or leaves room for
      // others.
    }
    // Room that the plan left on purpose stays empty, unless it never knew who wants it now.
    boolean knewAll = planned.changes() == changes && backlogGrowth != BacklogWatch.Growth.SLIGHT;
    return Optional.of(new Choice(picks, knewAll ? all.size() : now.nSic(), false));
  }

  @Override
  public long nextPlannedSlot(int terminal, long slot) {
    if (slotsByTerminal == null) {
      Map<Integer, NavigableSet<Long>> index = new HashMap<>();
      plan.forEach(
          (at, planned) ->
              planned
                  .picks()
                  .orElse(List.of())
                  .forEach(
                      pick ->
                          index.computeIfAbsent(pick.terminal(), t -> new TreeSet<>()).add(at)));
      slotsByTerminal = index;
    }
    Long next =
        slotsByTerminal.getOrDefault(terminal, Collections.emptyNavigableSet()).higher(slot);
    return next == null || next >= endOfPlans ? Long.MAX_VALUE : next;
  }

  private Optional<Order> whatIsNeeded(long nextSlot) {
    long first = pastShortGap(nextSlot);
    if (first >= endOfPlans) {
      return Optional.empty();
    }
    PlannedSlot current = plan.get(first);
    if (current == null) {
      return Optional.of(new Order(Purpose.FIRST_PLAN, nextSlot, first, endOfWindow(first)));
    }
    long nextFrame = nextSlot + timing.frameSlots();
    long soon = Math.max(first, nextFrame);
    PlannedSlot coming = plan.get(soon);
    boolean due = nextFrame >= earliestReplanSlot || soon >= current.endOfPlan();
    if (coming != null && soon < endOfPlans && soon >= validUntil && due) {
      return Optional.of(
          new Order(Purpose.REPLAN, nextSlot, soon, Math.min(coming.endOfPlan(), endOfPlans)));
    }
    long after = pastShortGap(current.endOfPlan());
    return after < endOfPlans && !plan.containsKey(after)
        ? Optional.of(new Order(Purpose.NEXT_PASS, nextSlot, after, endOfWindow(after)))
        : Optional.empty();
  }

  /**
   * Returns the first slot of a contact from this slot on, or the end if it is too early to plan.
   */
  private long pastShortGap(long slot) {
    long first = slot;
    while (first < endOfPlans && setting.contacts().at(first).isGap()) {
      first = setting.contacts().at(first).endSlot();
      if (first - slot > timing.slotsIn(PLANNING_LEAD_S)) {
        return endOfPlans;
      }
    }
    return first;
  }

  private long endOfWindow(long firstSlot) {
    long end = setting.contacts().at(firstSlot).endSlot();
    while (end < endOfPlans) {
      Contacts.Segment next = setting.contacts().at(end);
      if (next.isGap() || next.endSlot() - firstSlot > LEAST_SLOTS) {
        break;
      }
      end = next.endSlot();
    }
    long usualSlots = timing.slotsIn(SHARED_WINDOW_S);
    if (scheduler instanceof Lookahead
        && prospects.isInConstellation()
        && end - firstSlot > usualSlots * 3 / 2) {
      end = firstSlot + usualSlots;
    }
    return Math.min(end, endOfPlans);
  }

  private void submit(Order order) {
    // The plan for the next pass builds on this one's, and so is valid only if that is.
    if (order.purpose() != Purpose.NEXT_PASS || validUntil > order.nowSlot()) {
      validUntil = order.endSlot();
    }
    SchedulingState[] copies =
        Arrays.stream(terminals).map(SchedulingState::copy).toArray(SchedulingState[]::new);
    boolean last = order.endSlot() == endOfPlans;
    long horizonSlots = (last ? endOfRun : order.endSlot()) - order.nowSlot();
    PlanningJob job =
        new PlanningJob(
            method(order),
            quickMethod(order),
            outlook(copies, new FleetOutlook.Extent(order.nowSlot(), order.firstSlot(), 0, false)),
            outlook(
                copies,
                new FleetOutlook.Extent(order.firstSlot(), order.endSlot(), horizonSlots, last)),
            warnings);
    backlogs.planned(order.purpose() != Purpose.REPLAN);
    peers.planned(order.nowSlot());
    submitted = new Submitted(order, changes, job);
    executor.execute(job);
  }

  /** Only the built-in planner is told what other passes will bring. */
  private PlanningJob.Method method(Order order) {
    if (!(scheduler instanceof Lookahead)) {
      return scheduler::schedule;
    }
    Map<Integer, Long> live = peers.live(order.nowSlot());

    return window -> scheduler.schedule(prospects.addTo(window, live));
  }

  /** A large window that is under way with no plan gets a quick one first. */
  private PlanningJob.@Nullable Method quickMethod(Order order) {
    long grants = (order.endSlot() - order.firstSlot()) * setting.run().nSic();
    boolean isAwaited =
        order.purpose() == Purpose.FIRST_PLAN && order.firstSlot() == order.nowSlot();
    return scheduler instanceof Lookahead lookahead && isAwaited && grants >= LARGE_WINDOW_GRANTS
        ? lookahead::quickSchedule
        : null;
  }

  private ForecastOutlook outlook(SchedulingState[] copies, FleetOutlook.Extent extent) {
    List<List<Pick>> inForce = new ArrayList<>();
    for (long slot = extent.firstSlot(); slot < extent.endSlot(); slot++) {
      PlannedSlot planned = plan.get(slot);
      inForce.add(planned == null ? List.of() : planned.picks().orElse(List.of()));
    }
    return new ForecastOutlook(setting, copies, extent, inForce, maxWaitSlots.get());
  }

  private void collect(long nextSlot) {
    Submitted running = submitted;
    if (running == null) {
      return;
    }
    Order order = running.order();
    switch (running.job().state()) {
      case RUNNING -> {
        if (order.endSlot() <= nextSlot) {
          giveUp(running);
        } else {
          running.job().takeQuickAnswer().ifPresent(answer -> adopt(running, answer));
        }
      }
      case ABANDONED -> {}
      case ANSWERED -> {
        if (order.purpose() == Purpose.FIRST_PLAN && order.firstSlot() < nextSlot) {
          invalidatePlan(); // Its first slots have gone by under a quick plan or the cheap rule.
        }
        adopt(running, running.job().answer());
        finish(running, nextSlot);
      }
      case DISCARDED -> finish(running, nextSlot);
    }
  }

  private void adopt(Submitted from, List<Optional<List<Pick>>> answer) {
    slotsByTerminal = null;
    long slot = from.order().firstSlot();
    for (Optional<List<Pick>> picks : answer) {
      plan.put(slot++, new PlannedSlot(picks, from.order().endSlot(), from.changes()));
    }
  }

  private void giveUp(Submitted late) {
    late.job().abandon();
    if (late.order().endSlot() - late.order().firstSlot() >= LEAST_SLOTS) {
      warnings.warn("a plan came too late to be used", "lower --steps if this goes on");
    }
  }

  /** Replans come with pauses between them, and in a gap only once the contact is near. */
  private void finish(Submitted ended, long nextSlot) {
    Order order = ended.order();
    submitted = null;
    failedPlans += ended.job().hasFailed() ? 1 : 0;
    if (order.purpose() != Purpose.NEXT_PASS) {
      long passSlots = setting.contacts().at(Math.max(nextSlot, order.firstSlot())).pass().slots();
      long pause = Math.max(timing.slotsIn(LEAST_REPLAN_GAP_S), passSlots / MOST_REPLANS_A_PASS);
      earliestReplanSlot = Math.max(nextSlot + pause, order.firstSlot() - pause);
    }
  }
}
