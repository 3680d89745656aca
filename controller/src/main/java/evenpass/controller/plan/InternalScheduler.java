package evenpass.controller.plan;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import java.util.List;
import java.util.Optional;

/** A scheduler that declares what it can do. The defaults are what a plug-in gets. */
public interface InternalScheduler extends Scheduler {
  /** Plans windows on the planner's thread, and may keep work from one window for the next. */
  interface Solver {
    List<List<Pick>> solve(PlanningProblem problem);

    /** Lets go of what was kept for windows that are over. The slot thread calls it. */
    default void forgetBefore(long slot) {}
  }

  /** Returns a built-in scheduler as it is, and a plug-in with the defaults. */
  static InternalScheduler of(Scheduler scheduler) {
    if (scheduler instanceof InternalScheduler builtIn) {
      return builtIn;
    }
    return new InternalScheduler() {
      @Override
      public String id() {
        return scheduler.id();
      }

      @Override
      public List<List<Pick>> schedule(Outlook outlook) {
        return scheduler.schedule(outlook);
      }
    };
  }

  /** Tells whether it is quick enough to be asked for each slot, on the slot thread. */
  default boolean decidesSlotBySlot() {
    return false;
  }

  default DispatchPolicy policy() {
    return DispatchPolicy.ASSISTED;
  }

  /**
   * Tells whether it allows for what later passes and other satellites will bring. In a
   * constellation it is then given shorter windows, and is asked again from time to time.
   */
  default boolean countsOnOtherPasses() {
    return false;
  }

  /** Returns what plans the windows of one roster and orbit. */
  default Solver solver(SchedulingContext context) {
    return this::schedule;
  }

  /** Returns what makes a rough plan quickly, to fly until the full one is ready. */
  default Optional<Solver> quickSolver() {
    return Optional.empty();
  }
}
