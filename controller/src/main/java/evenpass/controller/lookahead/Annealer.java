package evenpass.controller.lookahead;

/** Improves a plan by random moves, judged ever more sharply and with ever less tolerance. */
final class Annealer {
  private static final int STAGES = 200;
  private static final int STEPS_BETWEEN_CHECKS = 1 << 10;
  private static final double FIRST_SHARPNESS = 3;
  private static final double LAST_SHARPNESS = 200;
  private static final double FIRST_HEAT = 0.3;
  private static final double LAST_HEAT = 0.1;

  private static final double QUENCH = 0.1;

  private Annealer() {}

  static void anneal(Plan plan, Dice dice, long steps, double from) {
    Moves moves = new Moves(plan, dice);
    for (int stage = 0; stage < STAGES; stage++) {
      double progress = from + (1 - from) * stage / (STAGES - 1);
      plan.fairness().sharpen(between(FIRST_SHARPNESS, LAST_SHARPNESS, progress));
      double heat =
          between(FIRST_HEAT, LAST_HEAT, progress)
              * Math.min(1, (STAGES - 1 - stage) / (QUENCH * STAGES));
      run(plan, moves, dice, (steps + stage) / STAGES, heat);
    }
  }

  private static void run(Plan plan, Moves moves, Dice dice, long steps, double heat) {
    for (long step = 0; step < steps; step++) {
      if (step % STEPS_BETWEEN_CHECKS == 0) {
        Interruption.check();
      }
      if (moves.draft()) {
        plan.keepIfFair(1 + heat * dice.exponential());
      }
    }
  }

  private static double between(double first, double last, double progress) {
    return first * StrictMath.pow(last / first, progress);
  }
}
