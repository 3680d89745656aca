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

  /**
   * What the effort depends on.
   *
   * @param burstsPerSlot how many bursts a slot has room and terminals for
   * @param ledgerWindows the usual credit, in windows like this one
   * @param reusedShare the share of the start that comes from an earlier plan
   * @param endsRun whether this is the last chance to even things out
   * @param closedLoop whether the loop is closed, so that rates will turn out other than planned
   */
  record Factors(
      int slots,
      int burstsPerSlot,
      int terminals,
      double ledgerWindows,
      double reusedShare,
      boolean endsRun,
      boolean closedLoop) {
    double grants() {
      return (double) slots * burstsPerSlot;
    }

    /** Returns how many such windows the ledger will hold after this one. */
    double age() {
      return ledgerWindows + 1;
    }
  }

  /** Returns the effort for a window. An operator's limit replaces the steps of a first plan. */
  static SearchEffort of(Factors factors, OptionalLong limit, LookaheadSettings.Effort settings) {
    double fullSteps =
        limit.isPresent() ? (double) limit.getAsLong() : defaultSteps(factors, settings);
    double steps = fullSteps * (1 - factors.reusedShare() * (1 - settings.replanShare()));

    double burstsPerTerminal = Math.max(1, factors.age() * factors.grants() / factors.terminals());
    double temperature =
        settings.maxTemperature() / StrictMath.pow(burstsPerTerminal, settings.temperatureDecay());

    double first = factors.closedLoop() ? settings.closedLoopSharpness() : settings.maxSharpness();
    double sharpness =
        factors.endsRun()
            ? settings.maxSharpness()
            : Math.max(
                settings.minSharpness(),
                first / StrictMath.pow(factors.age(), settings.sharpnessDecay()));
    return new SearchEffort(
        Math.round(steps),
        temperature,
        sharpness,
        factors.reusedShare() * settings.maxSkippedCooling());
  }

  private static double defaultSteps(Factors factors, LookaheadSettings.Effort settings) {
    double least = settings.minStepsPerGrant() * factors.grants();
    double most = Math.min(settings.maxStepsPerGrant() * factors.grants(), settings.maxSteps());
    if (!factors.endsRun()) {
      most =
          Math.min(
              most,
              Math.max(
                  settings.ampleSteps(), settings.ampleStepsPerTerminal() * factors.terminals()));
    }
    return Math.min(Math.max(settings.usualSteps(), least), most)
        * Math.min(1, settings.wideSlotBursts() / factors.burstsPerSlot())
        * (factors.endsRun() ? 1 : Math.max(settings.lateShare(), 1 / factors.age()));
  }
}
