package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.plan.SchedulingContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what each terminal can expect from the passes that the ledger doesn't hold yet: this
 * satellite's later ones, and those of the other satellites since their counts were last merged. A
 * coarse plan is made for each window, and serves its replans too.
 */
final class FutureShareEstimator {
  private static final LookaheadSettings SETTINGS = LookaheadSettings.DEFAULT;

  private final SchedulingContext context;

  private volatile @Nullable CoarseForecast forecast;

  FutureShareEstimator(SchedulingContext context) {
    this.context = context;
  }

  /** Returns what the terminals can expect outside a window, or null if that is nothing. */
  @Nullable FutureShares sharesOutside(PlanningProblem problem) {
    BitSet heavy = heavyTerminals(problem);
    if (heavy.cardinality() < 2 || context.satellites() > SETTINGS.horizon().mostSatellites()) {
      return null;
    }
    CoarseForecast known = forecast;
    if (known == null || !known.serves(problem, heavy)) {

      known = new CoarseForecast(problem, heavy);
      forecast = known;
    }
    return known.sharesOutside(problem, heavy);
  }

  /** Lets go of a coarse plan whose window is over. Any thread may call it. */
  void forgetBefore(long slot) {
    CoarseForecast known = forecast;
    if (known != null && known.endSlot() <= slot) {
      forecast = null;
    }
  }

  /**
   * Returns the terminals that may be asked to wait for a better pass. They are taken to want all
   * that they can get, since a large backlog is often refilled. The others are light: all that they
   * want of this window would leave them no higher than an even share leaves the median.
   */
  private BitSet heavyTerminals(PlanningProblem problem) {
    int[] wanting =
        IntStream.range(0, problem.terminals())
            .filter(t -> problem.canBePicked(t) && problem.wantedBits(t) > 0)
            .toArray();
    BitSet heavy = new BitSet();
    if (wanting.length == 0) {
      return heavy;
    }
    double[] levels =
        Arrays.stream(wanting).mapToDouble(t -> problem.terminal(t).account().level()).toArray();
    Arrays.sort(levels);
    double windowBits =
        problem.slots() * context.rateModel().symbols() * SETTINGS.shares().usualBpsHz();
    double weights = Arrays.stream(wanting).mapToDouble(problem::weight).sum();
    double usualLevel = levels[levels.length / 2] + windowBits / weights;
    for (int t : wanting) {
      heavy.set(t, problem.creditBits(t) + problem.wantedBits(t) > usualLevel * problem.weight(t));
    }
    return heavy;
  }
}
