package evenpass.controller.plan;

import evenpass.common.error.WarningLog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.plan.InternalScheduler.Solver;
import evenpass.controller.plan.PlanInForce.PlannedSlot;
import evenpass.controller.plan.PlanRequest.Purpose;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each slot's picks, and never makes its caller wait. It asks a quick scheduler for each
 * slot, and has any other plan ahead on another thread.
 */
public final class Planner {
  /**
   * The picks for a slot.
   *
   * @param size the cheap rule tops the slot up to this many bursts
   * @param endsRun whether the run ends so soon that a burst which is lost can't be made up
   */
  public record Choice(List<Pick> picks, int size, boolean endsRun) {}

  private static final Logger LOG = LoggerFactory.getLogger(Planner.class);
  private static final PlannerSettings SETTINGS = PlannerSettings.DEFAULT;

  private final InternalScheduler scheduler;
  private final Solver solver;
  private final SchedulingContext context;
  private final Fleet fleet;
  private final SchedulingState[] terminals;
  private final Supplier<OptionalLong> maxWaitSlots;
  private final Executor executor;
  private final OtherSatellites otherSatellites;
  private final BacklogWatch backlogs;
  private final PlanInForce plan = new PlanInForce();
  private final PlanningAgenda agenda;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** There is at most one job, so a scheduler that hangs holds up nothing but later plans. */
  private @Nullable PlanningJob job;

  private long lastPreparedSlot = Long.MIN_VALUE;
  private long fleetVersion;
  private int failedPlans;
  private BacklogWatch.Growth backlogGrowth = BacklogWatch.Growth.NONE;

  public Planner(
      InternalScheduler scheduler,
      SchedulingContext context,
      Fleet fleet,
      Supplier<OptionalLong> maxWaitSlots,
      Executor executor) {
    this.scheduler = scheduler;
    this.context = context;
    this.fleet = fleet;
    this.maxWaitSlots = maxWaitSlots;
    this.executor = executor;
    solver = scheduler.solver(context);
    terminals = fleet.terminals();
    otherSatellites = new OtherSatellites(fleet.ledger(), context);
    backlogs = new BacklogWatch(fleet, context::isUnplanned);
    agenda =
        new PlanningAgenda(
            context, plan, scheduler.countsOnOtherPasses() && context.isInConstellation());
  }

  /** Takes any plan that is ready, and starts the most urgent one that is missing. */
  public void prepare(long nextSlot) {
    if (scheduler.decidesSlotBySlot()) {
      return;
    }
    if (nextSlot < lastPreparedSlot) {
      forget(); // The clock has gone back, so the plan is for slots that are now far off.
    }
    lastPreparedSlot = nextSlot;
    noteChanges(nextSlot);
    collect(nextSlot);
    plan.forgetBefore(nextSlot);
    solver.forgetBefore(nextSlot);
    if (job == null) {
      agenda.next(nextSlot).ifPresent(this::start);
      collect(nextSlot);
    }
  }

  public boolean decidesSlotBySlot() {
    return scheduler.decidesSlotBySlot();
  }

  /** Returns the picks for the outlook's one slot, unless there are none to be had. */
  public Optional<Choice> picks(long slot, Outlook now) {
    if (scheduler.decidesSlotBySlot()) {
      return Optional.of(new Choice(scheduler.schedule(now).get(0), 0, false));
    }
    if (slot >= agenda.endOfPlans()) {
      return Optional.of(new Choice(List.of(), now.nSic(), true));
    }
    PlannedSlot planned = plan.at(slot);
    if (planned == null || planned.picks().isEmpty()) {
      return Optional.empty();
    }
    List<Pick> all = planned.picks().get();
    List<Pick> picks = all.stream().filter(p -> now.snr(0, p.terminal()) > 0).toList();
    if (picks.size() < all.size()) {
      // A terminal that misses its burst needs another, or leaves room for others.
      invalidatePlan();
    }
    // Room that the plan left on purpose stays empty, unless it never knew who wants it now.
    boolean outdated =
        agenda.hasFleetChangedSince(planned.request())
            || backlogGrowth == BacklogWatch.Growth.SLIGHT;
    return Optional.of(new Choice(picks, outdated ? now.nSic() : all.size(), false));
  }

  /** Returns a terminal's first planned slot after this one, or the largest long. */
  public long nextPlannedSlot(int terminal, long slot) {
    long next = plan.nextSlotOf(terminal, slot);
    return next < agenda.endOfPlans() ? next : Long.MAX_VALUE;
  }

  /** Says that something has gone other than planned. */
  public void invalidatePlan() {
    agenda.invalidatePlan();
  }

  /** Says that a terminal which can be heard has lost a burst. */
  public void noteLoss() {
    agenda.leaveTimeForRepairs();
  }

  /** Drops what has been planned, and stops work on more. */
  public void forget() {
    plan.clear();
    agenda.allowReplanAtOnce();
    if (job != null) {
      job.abandon();
    }
  }

  /** Returns how many planning jobs have failed since the last call. */
  public int takeFailedPlans() {
    int failed = failedPlans;
    failedPlans = 0;
    return failed;
  }

  public boolean isIdle() {
    return job == null || job.state().hasEnded();
  }

  private void noteChanges(long nextSlot) {
    backlogGrowth = backlogs.check(context.contacts().inView(nextSlot));
    if (fleetVersion != fleet.version().number()
        || backlogGrowth == BacklogWatch.Growth.NEEDS_A_PLAN) {
      fleetVersion = fleet.version().number();
      agenda.noteFleetChange();
    }
    if (scheduler.countsOnOtherPasses() && otherSatellites.needReplan(nextSlot)) {
      invalidatePlan();
    }
  }

  private void start(PlanRequest request) {
    ProblemBuilder problem =
        new ProblemBuilder(
            context,
            Arrays.stream(terminals).map(SchedulingState::copy).toArray(SchedulingState[]::new),
            SlotWindow.of(context.contacts(), request.nowSlot(), request.firstSlot(), 0, false),
            agenda.window(request),
            plan.picks(request.nowSlot(), request.endSlot()),
            maxWaitSlots.get(),
            otherSatellites.live(request.nowSlot()));
    agenda.started(request);
    backlogs.planned(request.purpose() != Purpose.REPLAN);
    otherSatellites.planned(request.nowSlot());
    job = new PlanningJob(request, problem, solver, quickSolverFor(request), warnings);
    executor.execute(job);
  }

  /** A large window that is under way with no plan gets a quick one first. */
  private @Nullable Solver quickSolverFor(PlanRequest request) {
    boolean isAwaited =
        request.purpose() == Purpose.FIRST_PLAN && request.firstSlot() == request.nowSlot();
    boolean isLarge = (long) request.slots() * context.run().nSic() >= SETTINGS.quickPlanGrants();
    return isAwaited && isLarge ? scheduler.quickSolver().orElse(null) : null;
  }

  /** Takes whatever answer the job has by now. */
  private void collect(long nextSlot) {
    if (job == null) {
      return;
    }
    PlanRequest request = job.request();
    switch (job.state()) {
      case RUNNING -> {
        if (request.endSlot() <= nextSlot) {
          giveUp(job);
        } else {
          job.takeQuickAnswer().ifPresent(answer -> plan.adopt(request, answer));
        }
      }
      case ABANDONED -> {}
      case ANSWERED -> {
        if (request.purpose() == Purpose.FIRST_PLAN && request.firstSlot() < nextSlot) {
          invalidatePlan(); // Its first slots have gone by under a quick plan or the cheap rule.
        }
        plan.adopt(request, job.answer());
        finish(job, nextSlot);
      }
      case DISCARDED -> finish(job, nextSlot);
    }
  }

  private void giveUp(PlanningJob late) {
    late.abandon();
    if (late.request().slots() >= SETTINGS.leastWindowSlots()) {
      warnings.warn("a plan came too late to be used", "lower --steps if this goes on");
    }
  }

  private void finish(PlanningJob ended, long nextSlot) {
    job = null;
    failedPlans += ended.hasFailed() ? 1 : 0;
    agenda.finished(ended.request(), nextSlot);
  }
}
