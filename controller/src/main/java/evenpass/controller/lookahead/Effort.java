package evenpass.controller.lookahead;

import java.util.OptionalLong;

/**
 * How long, how hot and how sharply one window is searched.
 *
 * @param steps the number of moves to try
 * @param heat by how much a move's losses may typically exceed its gains at first, as a share
 * @param sharpness the sharpness of {@link Fairness} that the search ends on
 * @param headStart the share of the cooling that is skipped because the start is a plan already
 */
record Effort(long steps, double heat, double sharpness, double headStart) {
  private static final double STEPS_PER_GRANT = 9000;

  /** Beyond this the steps stop growing with the window, until the least per grant binds. */
  private static final double USUAL_MAX_STEPS = 3.6e6;

  private static final double MIN_STEPS_PER_GRANT = 1500;
  private static final double MAX_STEPS = 3e7;

  /** A step's work grows with the bursts in a slot. Beyond this many, fewer steps are taken. */
  private static final double WIDE_SLOT = 16;

  /** The share of the steps that is left for a window which hardly moves the ledger. */
  private static final double LATE_SHARE = 0.06;

  /** The share of the steps that is left for mending a plan that can be used whole. */
  private static final double WARM_SHARE = 0.1;

  private static final double MAX_HEAD_START = 0.6;
  private static final double MAX_HEAT = 1.3;
  private static final double HEAT_POWER = 0.7;
  private static final double MAX_SHARPNESS = 500;
  private static final double MIN_SHARPNESS = 5;
  private static final double SOFT_POWER = 1.5;

  /**
   * Returns the effort that a window deserves.
   *
   * @param grants how many bursts the window has room for
   * @param ledgerWindows the usual credit, in windows like this one
   * @param warmth the share of the start that comes from an earlier plan
   */
  static Effort of(
      int slots,
      int grants,
      int terminals,
      double ledgerWindows,
      double warmth,
      OptionalLong limit) {
    double windows = 1 + ledgerWindows;
    double coldSteps =
        Math.min(
            Math.max(
                Math.min(STEPS_PER_GRANT * grants, USUAL_MAX_STEPS), MIN_STEPS_PER_GRANT * grants),
            MAX_STEPS);
    double steps =
        coldSteps
            * Math.min(1, WIDE_SLOT * slots / grants)
            * Math.max(LATE_SHARE, 1 / windows)
            * (1 - warmth * (1 - WARM_SHARE));
    // The fewer bursts make up a terminal's total, the rougher the ground that a search must cross.
    double burstsPerTerminal = Math.max(1, windows * grants / terminals);
    double heat = MAX_HEAT / StrictMath.pow(burstsPerTerminal, HEAT_POWER);
    // With a long ledger more windows are likely to follow. Evening out each of them would force
    // terminals into poor slots that they could as well have waited out.
    double sharpness = Math.max(MIN_SHARPNESS, MAX_SHARPNESS / StrictMath.pow(windows, SOFT_POWER));
    return new Effort(limit.orElse((long) steps), heat, sharpness, warmth * MAX_HEAD_START);
  }
}
