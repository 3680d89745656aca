package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.InternalScheduler;
import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.PaperRule;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Plans the terminals, the decoding order and the powers of a whole window together. It raises the
 * least rate first, then the next least, and never leaves the worst-served below {@link PaperRule}.
 * The limits of a {@link PlanningProblem} come before that, and what other passes will bring counts
 * too.
 *
 * <p>The same input gives the same schedule on any machine. A search whose thread is interrupted
 * throws {@link CancellationException}, and leaves the flag set.
 *
 * @param rates the model that is behind the outlooks' {@link Outlook#payloadBits}
 */
public record Lookahead(RateModel rates) implements InternalScheduler {
  public static final String ID = "lookahead";

  private static final LookaheadSettings.Sampling SAMPLING = LookaheadSettings.DEFAULT.sampling();

  @Override
  public String id() {
    return ID;
  }

  @Override
  public DispatchPolicy policy() {
    return DispatchPolicy.SERVES_SMALL_BACKLOGS;
  }

  @Override
  public boolean countsOnOtherPasses() {
    return true;
  }

  /** Plans a window by itself, with no limits and no regard to other passes. */
  @Override
  public List<List<Pick>> schedule(Outlook outlook) {
    return new WindowSearch(input(outlook, SAMPLING.maxSnrs()), null, null).schedule(false);
  }

  @Override
  public Solver solver(SchedulingContext context) {
    FutureShareEstimator estimator = new FutureShareEstimator(context);
    return new Solver() {
      @Override
      public List<List<Pick>> solve(PlanningProblem problem) {
        return plan(problem, estimator.sharesOutside(problem));
      }

      @Override
      public void forgetBefore(long slot) {
        estimator.forgetBefore(slot);
      }
    };
  }

  @Override
  public Optional<Solver> quickSolver() {
    return Optional.of(
        problem -> {
          SearchInput input = input(problem, SAMPLING.maxQuickSnrs());
          return new WindowSearch(input, WindowLimits.of(problem, input), null).quickSchedule();
        });
  }

  private List<List<Pick>> plan(PlanningProblem problem, @Nullable FutureShares shares) {
    Outlook credited = shares == null ? problem : problem.plusCredit(shares.expectedBits());
    SearchInput input = input(credited, SAMPLING.maxSnrs());
    return new WindowSearch(input, WindowLimits.of(problem, input), shares)
        .schedule(problem.context().isInConstellation());
  }

  private SearchInput input(Outlook outlook, int maxSnrs) {
    return new SearchInput(
        outlook, new WindowSnrs(outlook, maxSnrs), new FastRateModel(rates, outlook));
  }
}
