package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Pick;
import java.util.List;

/**
 * Improves a plan by random moves. It explores under prices, with a falling heat and a rising
 * sharpness. Then it goes back to the best plan that it saw, and polishes that at full sharpness.
 */
final class Annealer {
  private static final double FIRST_SHARPNESS = 4;
  private static final double LAST_SHARPNESS = 120;

  /** How many times the sharpness the prices may add. */
  private static final double PRICE_GAIN = 5;

  /** The heat at the end of exploring, as a share of the first. */
  private static final double LAST_HEAT = 0.1;

  /** Plans from before this share of the cooling may look good only because they are uneven. */
  private static final double RIPE = 0.4;

  /** A search that ends softer than this is meant to leave some lag for later windows. */
  private static final double STRICT_SHARPNESS = 40;

  private static final double POLISH_SHARE = 0.2;
  private static final int POLISH_STAGES = 20;
  private static final int MAX_STAGES = 400;

  /** Each stage begins with work for every terminal, which must not outweigh its steps. */
  private static final int MIN_STAGE_STEPS_PER_TERMINAL = 10;

  private static final int STEPS_PER_INTERRUPTION_CHECK = 1024;

  private final MutablePlan plan;
  private final SearchEffort effort;
  private final SplitMix64 random;
  private final MoveSampler sampler;
  private final RandomMoves moves;

  Annealer(MutablePlan plan, SearchEffort effort, long seed) {
    this.plan = plan;
    this.effort = effort;
    random = new SplitMix64(seed);
    sampler = new MoveSampler(plan.snrs(), plan.objective(), random);
    moves = new RandomMoves(plan, sampler, random);
  }

  void run() {
    long polishSteps = (long) (POLISH_SHARE * (double) effort.steps());
    explore(effort.steps() - polishSteps);
    polish(polishSteps);
  }

  private void explore(long steps) {
    long minStageSteps = (long) MIN_STAGE_STEPS_PER_TERMINAL * plan.snrs().contenders().length;
    long stages = Math.min(1 + steps / minStageSteps, MAX_STAGES);
    List<List<Pick>> best = plan.schedule();
    PlanScore bestScore = plan.score();
    for (int stage = 1; stage <= stages; stage++) {
      double progress =
          effort.skippedCooling() + (1 - effort.skippedCooling()) * stage / (double) stages;
      double sharpness = sharpness(FIRST_SHARPNESS, LAST_SHARPNESS, progress);
      plan.objective()
          .sharpen(sharpness, Math.min(PRICE_GAIN * sharpness, effort.sharpness() - sharpness));
      sampler.shortlistTheNeediest(1);
      walk(steps / stages, effort.temperature() * StrictMath.pow(LAST_HEAT, progress));
      if (isStrict() && progress >= RIPE) {
        PlanScore score = plan.score();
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
    for (int stage = 1; stage <= POLISH_STAGES; stage++) {
      double progress = (double) stage / POLISH_STAGES;
      plan.objective().sharpen(sharpness(LAST_SHARPNESS, effort.sharpness(), progress), 0);
      // The last stages are for the very few who are still behind.
      sampler.shortlistTheNeediest((1 - progress) * (1 - progress));
      walk(steps / POLISH_STAGES, effort.temperature() * LAST_HEAT * (1 - progress));
    }
  }

  private void walk(long steps, double temperature) {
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
   * Tells whether the least levels matter so much in this window that {@link PlanScore} applies.
   */
  private boolean isStrict() {
    return effort.sharpness() >= STRICT_SHARPNESS;
  }

  private double sharpness(double first, double last, double progress) {
    return Math.min(first * StrictMath.pow(last / first, progress), effort.sharpness());
  }
}
