package evenpass.controller.plan;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.OutOfMemory;
import evenpass.common.error.WarningLog;
import evenpass.controller.plan.InternalScheduler.Solver;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The planning of one window. It is made on the slot thread, and shares nothing once made. */
final class PlanningJob implements StagedTask {
  /** How far a job has come. */
  enum JobState {
    /** It is waiting for the planner's thread, or running on it. */
    RUNNING,
    /** Its answer is no longer wanted, but the scheduler has not returned yet. */
    ABANDONED,
    /** It has ended, and its answer can be taken. */
    ANSWERED,
    /** It has ended, and its answer is not wanted. */
    DISCARDED;

    boolean hasEnded() {
      return this == ANSWERED || this == DISCARDED;
    }
  }

  private final PlanRequest request;
  private final ProblemBuilder builder;
  private final Solver solver;
  private final @Nullable Solver quickSolver;
  private final WarningLog warnings;
  private final List<Optional<List<Pick>>> answer = new ArrayList<>();
  private final Queue<List<Optional<List<Pick>>>> quickAnswers = new ConcurrentLinkedQueue<>();

  /** Work that is done ahead by {@link #compute} must show nothing, so it gives no quick answer. */
  private volatile boolean mayAnswerEarly;

  private final AtomicReference<JobState> state = new AtomicReference<>(JobState.RUNNING);

  /** Nobody reads its result, so {@link #solve} lets nothing escape. */
  private final FutureTask<Boolean> task = new FutureTask<>(this::solve, true);

  private volatile boolean hasFailed;

  /**
   * @param quickSolver gives an answer to use until the solver has one, if that takes long
   */
  PlanningJob(
      PlanRequest request,
      ProblemBuilder builder,
      Solver solver,
      @Nullable Solver quickSolver,
      WarningLog warnings) {
    this.request = request;
    this.builder = builder;
    this.solver = solver;
    this.quickSolver = quickSolver;
    this.warnings = warnings;
  }

  PlanRequest request() {
    return request;
  }

  JobState state() {
    return requireNonNull(state.get());
  }

  /** Returns the picks for each slot, or nothing where the scheduler's answer was of no use. */
  List<Optional<List<Pick>>> answer() {
    return answer;
  }

  /** Tells whether the scheduler, or the work around it, has thrown. */
  boolean hasFailed() {
    return hasFailed;
  }

  /** Returns the quick answer once, when it is ready. */
  Optional<List<Optional<List<Pick>>>> takeQuickAnswer() {
    return Optional.ofNullable(quickAnswers.poll());
  }

  @Override
  public void compute() {
    task.run();
  }

  @Override
  public void run() {
    mayAnswerEarly = true;
    compute();
    state.updateAndGet(now -> now == JobState.RUNNING ? JobState.ANSWERED : JobState.DISCARDED);
  }

  void abandon() {
    state.updateAndGet(now -> now.hasEnded() ? JobState.DISCARDED : JobState.ABANDONED);
    task.cancel(true);
  }

  private void solve() {
    try {
      PlanningProblem problem = builder.build();
      if (quickSolver != null && mayAnswerEarly) {
        quickAnswers.add(answerBy(quickSolver, problem));
      }
      answer.addAll(answerBy(solver, problem));
    } catch (Throwable e) {
      answer.addAll(failure("the cheap rule stands in for a plan that failed", e));
    }
  }

  /** Returns a private copy of the scheduler's answer, as far as it is of use. */
  private List<Optional<List<Pick>>> answerBy(Solver chosen, PlanningProblem problem) {
    List<List<Pick>> schedule;
    try {
      schedule = chosen.solve(problem).stream().map(List::copyOf).toList();
    } catch (Throwable e) { // A plug-in in another language can throw a checked exception too.
      return failure("the cheap rule stands in for the scheduler, which threw", e);
    }
    if (schedule.size() != request.slots()) {
      complain("it answered for " + schedule.size() + " slots of " + request.slots());
      return noPicks();
    }
    return IntStream.range(0, request.slots())
        .mapToObj(slot -> checked(problem, slot, schedule.get(slot)))
        .toList();
  }

  /** A job that is stopped may end by throwing, which is no failure. */
  private List<Optional<List<Pick>>> failure(String what, Throwable fault) {
    OutOfMemory.escalate(fault);
    if (!task.isCancelled() && !Thread.currentThread().isInterrupted()) {
      hasFailed = true;
      warnings.warnWithTrace(what, fault);
    }
    return noPicks();
  }

  private List<Optional<List<Pick>>> noPicks() {
    return Collections.nCopies(request.slots(), Optional.empty());
  }

  private Optional<List<Pick>> checked(PlanningProblem problem, int slot, List<Pick> picks) {
    Optional<String> fault = PickCheck.fault(problem, slot, picks);
    fault.ifPresent(what -> complain("it picked " + what));
    return fault.isPresent() ? Optional.empty() : Optional.of(picks);
  }

  private void complain(String what) {
    warnings.warn("the cheap rule stands in for the scheduler", what);
  }
}
