package evenpass.agent.link.radio;

import org.jspecify.annotations.Nullable;

/**
 * Tells a live beacon from a recorded one, which is just as well signed. A recording is always
 * behind the time that the last beacon and the terminal's own clock add up to.
 */
final class ReplayCheck {
  /** A host may take this long to be handed a packet. */
  private static final int LATENCY_MS = 250;

  /** Two satellites' clocks may differ by a leap second. */
  private static final int OTHER_SATELLITE_MS = 2000;

  /** The terminal's clock may run fast by one part in so many, which is 50 times what is usual. */
  private static final int DRIFT_DIVISOR = 1000;

  /**
   * If no beacon has passed for this long since one failed, it is our own clock that has stepped.
   */
  private static final long LONGEST_DOUBT_MS = 6 * 3_600_000;

  private @Nullable HeardBeacon last;
  private long doubtedSinceMs = Long.MAX_VALUE;

  /** Tells whether a beacon is live, and if so judges the next by it. The first always passes. */
  boolean admits(HeardBeacon next) {
    if (last != null && isOld(next, last)) {
      doubtedSinceMs = Math.min(doubtedSinceMs, next.heardMs());
      if (next.heardMs() - doubtedSinceMs < LONGEST_DOUBT_MS) {
        return false;
      }
    }
    last = next;
    doubtedSinceMs = Long.MAX_VALUE;
    return true;
  }

  void noteClockStep(long stepMs) {
    last = last == null ? null : last.afterStep(stepMs);
  }

  private static boolean isOld(HeardBeacon next, HeardBeacon last) {
    long behindMs =
        last.aheadMs() - next.aheadMs() - Math.abs(next.heardMs() - last.heardMs()) / DRIFT_DIVISOR;
    if (next.beacon().satellite() != last.beacon().satellite()) {
      return behindMs > OTHER_SATELLITE_MS;
    }
    // A later run may have an earlier time, since the controller's clock can step back.
    boolean isBehind = behindMs > LATENCY_MS || next.beacon().sentMs() <= last.beacon().sentMs();
    return next.beacon().run() <= last.beacon().run() && isBehind;
  }
}
