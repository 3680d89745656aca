package evenpass.controller.plan;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.OutOfMemory;
import evenpass.common.error.WarningLog;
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
    DISCARDED
  }

  /** A way to schedule a window. */
  interface Method {
    List<List<Pick>> schedule(ForecastOutlook outlook);
  }

  private final Method method;
  private final @Nullable Method quickMethod;

  private final ForecastOutlook before;
  private final ForecastOutlook outlook;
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
   * Makes a job. Its two outlooks share copies of the accounts that nothing else uses.
   *
   * @param quickMethod gives an answer to use until the method has one, if that takes long
   * @param before the slots from now until those to plan, whose planned bursts are credited first
   * @param outlook the slots to plan
   */
  PlanningJob(
      Method method,
      @Nullable Method quickMethod,
      ForecastOutlook before,
      ForecastOutlook outlook,
      WarningLog warnings) {
    this.method = method;
    this.quickMethod = quickMethod;

    this.before = before;
    this.outlook = outlook;
    this.warnings = warnings;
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
    state.updateAndGet(
        now ->
            now == JobState.RUNNING || now == JobState.ABANDONED
                ? JobState.ABANDONED
                : JobState.DISCARDED);
    task.cancel(true);
  }

  private void solve() {
    try {
      before.carryOut();
      if (quickMethod != null && mayAnswerEarly) {
        quickAnswers.add(answerBy(quickMethod));
      }
      answer.addAll(answerBy(method));
    } catch (Throwable e) {
      answer.addAll(failure("the cheap rule stands in for a plan that failed", e));
    }
  }

  /** Returns a private copy of the scheduler's answer, as far as it is of use. */
  private List<Optional<List<Pick>>> answerBy(Method chosen) {
    List<List<Pick>> schedule;
    try {
      schedule = chosen.schedule(outlook).stream().map(List::copyOf).toList();
    } catch (Throwable e) { // A plug-in in another language can throw a checked exception too.
      return failure("the cheap rule stands in for the scheduler, which threw", e);
    }
    if (schedule.size() != outlook.slots()) {
      complain("it answered for " + schedule.size() + " slots of " + outlook.slots());
      return noPicks();
    }
    return IntStream.range(0, outlook.slots())
        .mapToObj(slot -> checked(slot, schedule.get(slot)))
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
    return Collections.nCopies(outlook.slots(), Optional.empty());
  }

  private Optional<List<Pick>> checked(int slot, List<Pick> picks) {
    Optional<String> fault = PickCheck.fault(outlook, slot, picks);
    fault.ifPresent(what -> complain("it picked " + what));
    return fault.isPresent() ? Optional.empty() : Optional.of(picks);
  }

  private void complain(String what) {
    warnings.warn("the cheap rule stands in for the scheduler", what);
  }
}
