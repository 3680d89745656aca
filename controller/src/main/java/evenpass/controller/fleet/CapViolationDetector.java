package evenpass.controller.fleet;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Flags the terminals that keep arriving above their cap.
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
  private static final double TELLTALE = 8;

  private static final double LEAST_TEST_DB = 2;

  /** Lets a test count even if the estimate of the fading has grown by the time it is heard. */
  private static final double TEST_MARGIN = 1.25;

  private record Sample(double backoffDb, double errorDb) {}

  private final ChannelEstimator estimator;
  private final @Nullable Sample[] last;
  private final int[] strikes;
  private final int[] burstsSinceStrike;
  private final BitSet obeyed = new BitSet();

  CapViolationDetector(int terminals, ChannelEstimator estimator) {
    this.estimator = estimator;
    last = new Sample[terminals];
    strikes = new int[terminals];
    burstsSinceStrike = new int[terminals];
  }

  boolean flags(int terminal) {
    return strikes[terminal] >= STRIKES;
  }

  void measure(int terminal, double backoffDb, double errorDb) {
    Sample before = last[terminal];
    last[terminal] = new Sample(backoffDb, errorDb);
    if (flags(terminal)) {
      return;
    }
    int strikesBefore = strikes[terminal];
    double loweredDb = before == null ? 0 : backoffDb - before.backoffDb();
    if (before != null && Math.abs(loweredDb) >= telltaleDb()) {
      // If the cap is ignored, the error grows by as much as the cap was lowered.
      boolean ignored = (errorDb - before.errorDb()) / loweredDb > 0.5;
      strikes[terminal] = ignored ? strikes[terminal] + 1 : 0;
      obeyed.set(terminal, !ignored);
    } else if (errorDb > Math.max(SUSPECT_DB, IMPLAUSIBLE * estimator.spreadDb())) {
      strikes[terminal]++;
    }
    if (strikes[terminal] > strikesBefore) {
      burstsSinceStrike[terminal] = 0;
    } else if (strikes[terminal] > 0 && ++burstsSinceStrike[terminal] > BURSTS_UNTIL_LAPSE) {
      strikes[terminal] = 0;
    }
  }

  /** Returns the least backoff for the terminal's next burst, which is 0 unless it is on test. */
  double testBackoffDb(int terminal) {
    Sample before = last[terminal];
    boolean suspect = before != null && before.errorDb() > SUSPECT_DB && before.backoffDb() == 0;
    return suspect && !obeyed.get(terminal) && !flags(terminal) ? TEST_MARGIN * telltaleDb() : 0;
  }

  void flag(int terminal) {
    strikes[terminal] = STRIKES;
  }

  void forgive(int terminal) {
    strikes[terminal] = 0;
    obeyed.clear(terminal);
  }

  /** Returns the least change of cap that shows through the fading. */
  private double telltaleDb() {
    return Math.max(LEAST_TEST_DB, TELLTALE * estimator.fadingDb());
  }
}
