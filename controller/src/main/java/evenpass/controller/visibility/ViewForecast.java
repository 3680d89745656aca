package evenpass.controller.visibility;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Tells when a terminal will be in view, days ahead and at little cost. Times are in milliseconds
 * from the start of slot 0. It is safe across threads.
 */
public interface ViewForecast {
  long LONGEST_HORIZON_MS = Duration.ofDays(4).toMillis();

  /** Returns the terminal's first time in view between two times, cut off at both. */
  Optional<ViewWindow> next(int terminal, long fromMs, long untilMs);

  /** Returns how far ahead it can look at little cost. */
  default long horizonMs() {
    return LONGEST_HORIZON_MS;
  }

  /** Does the slow work for the time between these two, and lets go of what is earlier. */
  default void prepare(long fromMs, long untilMs) {}

  /**
   * Returns samples of whom each satellite of a constellation serves between two times. There are
   * none for a satellite that flies alone.
   */
  default List<VisibilitySample> samples(long fromMs, long untilMs) {
    return List.of();
  }

  /** Returns the carrier of a satellite of a constellation, or 0 for one that flies alone. */
  default long carrierHz(int satellite) {
    return 0;
  }
}
