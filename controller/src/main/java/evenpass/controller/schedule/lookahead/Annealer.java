package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Pick;
import java.util.List;

/**
 * Improves a plan by random moves. It explores under prices, with a falling temperature and a
 * rising sharpness. Then it goes back to the best plan that it saw, and polishes that at full
 * sharpness.
 */
final class Annealer {
  private static final LookaheadSettings.Annealing SETTINGS = LookaheadSettings.DEFAULT.annealing();

  private static final int STEPS_PER_INTERRUPTION_CHECK = 1024;

  private final MutablePlan plan;
  private final SearchEffort effort;
  private final SplitMix64 random;
  private final MoveSampler sampler;
  private final RandomMoves moves;

  Annealer(MutablePlan plan, SearchEffort effort) {
    this.plan = plan;
    this.effort = effort;
    random = new SplitMix64(plan.input().outlook().seed());
    sampler = new MoveSampler(plan.snrs(), plan.objective(), random);
    moves = new RandomMoves(plan, sampler, random);
  }

  void run() {
    long polishSteps = (long) (SETTINGS.polishShare() * (double) effort.steps());
    explore(effort.steps() - polishSteps);
    polish(polishSteps);
  }

  private void explore(long steps) {
    long minStageSteps =
        (long) SETTINGS.minStageStepsPerTerminal() * plan.snrs().contenders().length;
    long stages = Math.min(1 + steps / minStageSteps, SETTINGS.maxStages());
    List<List<Pick>> best = plan.schedule();
    SearchScore bestScore = plan.score();
    for (int stage = 1; stage <= stages; stage++) {
      double progress =
          effort.skippedCooling() + (1 - effort.skippedCooling()) * stage / (double) stages;
      double sharpness = sharpness(SETTINGS.firstSharpness(), SETTINGS.lastSharpness(), progress);
      double priceSharpness =
          Math.min(SETTINGS.priceGain() * sharpness, effort.sharpness() - sharpness);
      plan.objective().sharpen(sharpness, priceSharpness);
      sampler.shortlistTheNeediest(1);
      double cooling = StrictMath.pow(SETTINGS.lastTemperatureShare(), progress);
      tryMoves(steps / stages, effort.temperature() * cooling);
      if (isStrict() && progress >= SETTINGS.firstScoredProgress()) {
        SearchScore score = plan.score();
        if (score.isAtLeast(bestScore)) {
          best = plan.schedule();
          bestScore = score;
        }
      }
    }
    if (isStrict()) {
      plan.adopt(best);
    }
  }

  /** Raises the least levels of a plan that is nearly even. */
  private void polish(long steps) {
    for (int stage = 1; stage <= SETTINGS.polishStages(); stage++) {
      double progress = (double) stage / SETTINGS.polishStages();
      plan.objective()
          .sharpen(sharpness(SETTINGS.lastSharpness(), effort.sharpness(), progress), 0);
      // The last stages are for the very few who are still behind.
      sampler.shortlistTheNeediest((1 - progress) * (1 - progress));
      double temperature = effort.temperature() * SETTINGS.lastTemperatureShare() * (1 - progress);
      tryMoves(steps / SETTINGS.polishStages(), temperature);
    }
  }

  private void tryMoves(long steps, double temperature) {
    for (long step = 0; step < steps; step++) {
      if (step % STEPS_PER_INTERRUPTION_CHECK == 0) {
        Interruption.check();
      }
      if (moves.draft()) {
        plan.keepIfFair(1 + temperature * random.exponential());
      }
    }
  }

  /**
   * Tells whether the least levels matter so much in this window that {@link SearchScore} applies.
   */
  private boolean isStrict() {
    return effort.sharpness() >= SETTINGS.strictSharpness();
  }

  private double sharpness(double first, double last, double progress) {
    return Math.min(FastMath.interpolate(first, last, progress), effort.sharpness());
  }
}
