package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import java.util.OptionalLong;

/**
 * How long, how hot and how sharply one window is searched.
 *
 * @param steps the number of moves to try
 * @param temperature the share by which a move's losses may typically exceed its gains at first
 * @param sharpness the sharpness of {@link Objective} that the search ends on
 * @param skippedCooling the share of the cooling that is skipped, since the start is already good
 */
record SearchEffort(long steps, double temperature, double sharpness, double skippedCooling) {
  private static final LookaheadSettings.Effort SETTINGS = LookaheadSettings.DEFAULT.effort();

  /**
   * Returns the effort for a window. An operator's limit replaces the steps of a first plan.
   *
   * @param ledgerWindows the usual credit, in windows like this one
   * @param reusedShare the share of the start that comes from an earlier plan
   */
  static SearchEffort of(SearchInput input, double ledgerWindows, double reusedShare) {
    Outlook outlook = input.outlook();
    double windows = ledgerWindows + 1;
    double grants = (double) outlook.slots() * input.burstsPerSlot();
    OptionalLong limit = outlook.steps();
    double fullSteps =
        limit.isPresent() ? (double) limit.getAsLong() : defaultSteps(input, windows, grants);
    long steps = Math.round(fullSteps * (1 - reusedShare * (1 - SETTINGS.replanShare())));

    double burstsPerTerminal = Math.max(1, windows * grants / input.contenders().length);
    double temperature =
        SETTINGS.maxTemperature() / StrictMath.pow(burstsPerTerminal, SETTINGS.temperatureDecay());

    boolean closedLoop = input.rates().model().margins() != null;
    double first = closedLoop ? SETTINGS.closedLoopSharpness() : SETTINGS.maxSharpness();
    double decayed = first / StrictMath.pow(windows, SETTINGS.sharpnessDecay());
    double sharpness =
        outlook.endsRun() ? SETTINGS.maxSharpness() : Math.max(SETTINGS.minSharpness(), decayed);
    return new SearchEffort(
        steps, temperature, sharpness, reusedShare * SETTINGS.maxSkippedCooling());
  }

  private static double defaultSteps(SearchInput input, double windows, double grants) {
    boolean endsRun = input.outlook().endsRun();
    double most = Math.min(SETTINGS.maxStepsPerGrant() * grants, SETTINGS.maxSteps());
    if (!endsRun) {
      double ample = SETTINGS.ampleStepsPerTerminal() * input.contenders().length;
      most = Math.min(most, Math.max(SETTINGS.ampleSteps(), ample));
    }
    return Math.min(Math.max(SETTINGS.usualSteps(), SETTINGS.minStepsPerGrant() * grants), most)
        * Math.min(1, SETTINGS.wideSlotBursts() / input.burstsPerSlot())
        * (endsRun ? 1 : Math.max(SETTINGS.lateShare(), 1 / windows));
  }
}
