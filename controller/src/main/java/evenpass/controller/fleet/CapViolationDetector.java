package evenpass.controller.fleet;

import org.jspecify.annotations.Nullable;

/**
 * Flags a terminal that keeps arriving above its cap.
 *
 * <p>One loud burst may be a good antenna. There are two surer signs: arriving far louder than any
 * plausible error of the forecast, and arriving no quieter after the cap was lowered. A terminal
 * that is somewhat loud is given a lower cap now and then, to find out.
 */
final class CapViolationDetector {
  private static final int STRIKES = 3;
  private static final double SUSPECT_DB = 3;

  /** Strikes lapse after this many bursts with no new one, or months of chance would add up. */
  private static final int BURSTS_UNTIL_LAPSE = 30;

  /** How many standard deviations of the fleet's errors are no longer a good antenna. */
  private static final double IMPLAUSIBLE = 5;

  /** A change of cap by this many deviations of fading is misjudged once in 400 times. */
  private static final double CLEAR_CHANGE = 8;

  private static final double LEAST_TEST_DB = 2;

  /** Lets a test count even if the estimate of the fading has grown by the time it is heard. */
  private static final double TEST_MARGIN = 1.25;

  private record Sample(double backoffDb, double errorDb) {}

  private @Nullable Sample last;
  private int strikes;
  private int burstsSinceStrike;
  private boolean hasObeyed;

  boolean isFlagged() {
    return strikes >= STRIKES;
  }

  void measure(double backoffDb, double errorDb, ChannelEstimator fleet) {
    Sample before = last;
    last = new Sample(backoffDb, errorDb);
    if (isFlagged()) {
      return;
    }
    int strikesBefore = strikes;
    double loweredDb = before == null ? 0 : backoffDb - before.backoffDb();
    if (before != null && Math.abs(loweredDb) >= clearChangeDb(fleet)) {
      // If the cap is ignored, the error grows by as much as the cap was lowered.
      boolean ignored = (errorDb - before.errorDb()) / loweredDb > 0.5;
      strikes = ignored ? strikes + 1 : 0;
      hasObeyed = !ignored;
    } else if (errorDb > Math.max(SUSPECT_DB, IMPLAUSIBLE * fleet.spreadDb())) {
      strikes++;
    }
    if (strikes > strikesBefore) {
      burstsSinceStrike = 0;
    } else if (strikes > 0 && ++burstsSinceStrike > BURSTS_UNTIL_LAPSE) {
      strikes = 0;
    }
  }

  /** Returns the least backoff for the terminal's next burst, which is 0 unless it is on test. */
  double testBackoffDb(ChannelEstimator fleet) {
    boolean suspect = last != null && last.errorDb() > SUSPECT_DB && last.backoffDb() == 0;
    return suspect && !hasObeyed && !isFlagged() ? TEST_MARGIN * clearChangeDb(fleet) : 0;
  }

  void flag() {
    strikes = STRIKES;
  }

  void clear() {
    strikes = 0;
    hasObeyed = false;
  }

  /** Returns the least change of cap that shows through the fading. */
  private static double clearChangeDb(ChannelEstimator fleet) {
    return Math.max(LEAST_TEST_DB, CLEAR_CHANGE * fleet.fadingDb());
  }
}
