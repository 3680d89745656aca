package evenpass.controller.schedule.lookahead;

import java.util.OptionalLong;

/**
 * How long, how hot and how sharply one window is searched.
 *
 * @param steps the number of moves to try
 * @param temperature by how much a move's losses may typically exceed its gains at first, as a
 *     share
 * @param sharpness the sharpness of {@link Objective} that the search ends on
 * @param skippedCooling the share of the cooling that is skipped because the start is a plan
 *     already
 */
record SearchEffort(long steps, double temperature, double sharpness, double skippedCooling) {

  // A first window gets the usual steps, as far as that is within the limits for its grants.
  private static final double USUAL_STEPS = 2.7e6;
  private static final double MIN_STEPS_PER_GRANT = 1_000;
  private static final double MAX_STEPS_PER_GRANT = 15_000;
  private static final double MAX_STEPS = 1e7;

  // More steps than these gain about 1%, which only a run's last window is worth.
  private static final double AMPLE_STEPS = 5e5;
  private static final double AMPLE_STEPS_PER_TERMINAL = 40_000;

  /** A step's work grows with the bursts in a slot. Beyond this many, fewer steps are taken. */
  private static final double WIDE_SLOT = 18;

  /** The share of the steps that is left for a window which hardly moves the ledger. */
  private static final double LATE_SHARE = 0.06;

  /** The share of the steps that is left for mending a plan that can be used whole. */
  private static final double WARM_SHARE = 0.1;

  private static final double MAX_HEAD_START = 0.6;
  private static final double MAX_HEAT = 1.1;
  private static final double HEAT_DECAY = 0.7;
  private static final double MAX_SHARPNESS = 500;

  /** Where losses and new estimates will undo it anyway, a fine balance isn't worth its cost. */
  private static final double UNCERTAIN_SHARPNESS = 20;

  private static final double MIN_SHARPNESS = 4;
  private static final double SHARPNESS_DECAY = 1.3;

  /**
   * What the effort depends on.
   *
   * @param burstsPerSlot how many bursts a slot has room and terminals for
   * @param ledgerWindows the usual credit, in windows like this one
   * @param reusedShare the share of the start that comes from an earlier plan
   * @param endsRun whether this is the last chance to even things out
   * @param uncertain whether the loop is closed, so that rates will turn out other than planned
   */
  record Problem(
      int slots,
      int burstsPerSlot,
      int terminals,
      double ledgerWindows,
      double reusedShare,
      boolean endsRun,
      boolean uncertain) {
    double grants() {
      return (double) slots * burstsPerSlot;
    }

    /** Returns how many such windows the ledger will hold after this one. */
    double age() {
      return ledgerWindows + 1;
    }
  }

  /** Returns the effort for a window. An operator's limit replaces the steps of a cold start. */
  static SearchEffort of(Problem problem, OptionalLong limit) {
    double coldSteps = limit.isPresent() ? (double) limit.getAsLong() : defaultSteps(problem);
    double steps = coldSteps * (1 - problem.reusedShare() * (1 - WARM_SHARE));
    // The fewer bursts make up a terminal's total, the rougher the ground that a search must cross.
    double burstsPerTerminal = Math.max(1, problem.age() * problem.grants() / problem.terminals());
    double temperature = MAX_HEAT / StrictMath.pow(burstsPerTerminal, HEAT_DECAY);
    // With a long ledger more windows are likely to follow. Evening out each of them would force
    // terminals into poor slots that they could as well have waited out.
    double first = problem.uncertain() ? UNCERTAIN_SHARPNESS : MAX_SHARPNESS;
    double sharpness =
        problem.endsRun()
            ? MAX_SHARPNESS
            : Math.max(MIN_SHARPNESS, first / StrictMath.pow(problem.age(), SHARPNESS_DECAY));
    return new SearchEffort(
        Math.round(steps), temperature, sharpness, problem.reusedShare() * MAX_HEAD_START);
  }

  private static double defaultSteps(Problem problem) {
    double least = MIN_STEPS_PER_GRANT * problem.grants();
    double most = Math.min(MAX_STEPS_PER_GRANT * problem.grants(), MAX_STEPS);
    if (!problem.endsRun()) {
      most = Math.min(most, Math.max(AMPLE_STEPS, AMPLE_STEPS_PER_TERMINAL * problem.terminals()));
    }
    return Math.min(Math.max(USUAL_STEPS, least), most)
        * Math.min(1, WIDE_SLOT / problem.burstsPerSlot())
        * (problem.endsRun() ? 1 : Math.max(LATE_SHARE, 1 / problem.age()));
  }

  /**
   * Returns the effort for a window whose credits hold what a {@link CoarsePlan} expects.
   *
   * @param swept whether the start is even already, so that it must not be heated much
   */
  SearchEffort withProspects(boolean swept) {
    return new SearchEffort(steps, temperature, CoarsePlan.SHARPNESS, swept ? 1 : skippedCooling);
  }
}
