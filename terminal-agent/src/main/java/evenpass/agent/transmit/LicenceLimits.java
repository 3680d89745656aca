package evenpass.agent.transmit;

import evenpass.agent.radio.Burst;
import evenpass.common.budget.Airtime;
import evenpass.common.time.Loop;
import java.time.Duration;

/**
 * Holds a terminal's bursts to its licence. It counts each burst that is armed, even if that is
 * withdrawn later.
 *
 * <p>Bursts are dated by the time of day. While the agent stays awake they age by the steady clock,
 * so no step of the time of day changes the count. That clock may stand still during a sleep, and
 * begins anew with a restart. Across those they age by the time of day if that shows more, which is
 * safe because a burst is armed only once the clock has been checked.
 *
 * <p>What is stored includes a reserve for the bursts that follow, so a crash loses none, and most
 * bursts need no write.
 */
final class LicenceLimits {
  /** The reserve is the hour's airtime divided by this, and is renewed when half of it is used. */
  private static final int RESERVE_DIVISOR = 8;

  /** The reserve is for the bursts of this much time. */
  private static final long RESERVE_MS = 600_000;

  /** A step of the clock that is longer than this puts the stored times out of date. */
  private static final long STEP_MS = 1000;

  private final LicenceSettings settings;
  private final long limitUs;
  private final Loop loop;

  private Airtime counted;

  /** The time of day less the steady time, on the clock by which the counted bursts are dated. */
  private long clockOffsetMs;

  private boolean isAwakeSinceBurst;
  private long reserveLeftUs;
  private long reserveUntilMs = Long.MIN_VALUE;

  LicenceLimits(LicenceSettings settings, Loop loop) {
    this.settings = settings;
    this.loop = loop;
    limitUs = settings.licence().airtimeUs();
    counted = settings.stored();
    // Even a reserve lies less far ahead than this, unless the clock has been set back.
    long leastNowMs = counted.lastEndMs() - 2 * RESERVE_MS;
    clockOffsetMs = leastNowMs - loop.steadyMs();
  }

  /** Returns the most power that keeps the EIRP limit, which is infinite if there is none. */
  double maxPowerDbm() {
    return settings.licence().maxPowerDbm(settings.gainDbi());
  }

  boolean limitsAirtime() {
    return settings.licence().limitsAirtime();
  }

  /** Returns for how long the terminal may still send, beyond the bursts that are armed. */
  long leftUs() {
    return Math.max(0, limitUs - counted.usedUs(loop.wallMs() - stepMs()));
  }

  /** Returns the time of day from which such a burst may begin, or the largest long if never. */
  long earliestStartMs(Duration length) {
    if (!limitsAirtime()) {
      return loop.wallMs();
    }
    long stepMs = stepMs();
    return toUs(length) > limitUs
        ? Long.MAX_VALUE
        : counted.fallsToMs(limitUs - toUs(length), loop.wallMs() - stepMs) + stepMs;
  }

  boolean allowsNow(Duration length) {
    return !limitsAirtime() || toUs(length) <= leftUs();
  }

  boolean allows(Burst burst) {
    return !limitsAirtime()
        || counted.usedUs(burst.start().toEpochMilli() - stepMs()) + toUs(burst.duration())
            <= limitUs;
  }

  void count(Burst burst) {
    if (!limitsAirtime()) {
      return;
    }
    long offsetMs = loop.wallMs() - loop.steadyMs();
    long stepMs = stepMs(offsetMs);
    long endMs = burst.start().plus(burst.duration()).toEpochMilli() + 1;
    counted = counted.shifted(stepMs).plus(endMs, toUs(burst.duration()));
    clockOffsetMs = offsetMs;
    isAwakeSinceBurst = true;
    reserveLeftUs -= toUs(burst.duration());
    long reserveUs = limitUs / RESERVE_DIVISOR;
    if (endMs > reserveUntilMs || reserveLeftUs < reserveUs / 2 || Math.abs(stepMs) > STEP_MS) {
      reserveLeftUs = reserveUs;
      reserveUntilMs = endMs + RESERVE_MS;
      settings.store().accept(counted.withReserve(reserveUntilMs, reserveUs));
    }
  }

  void noteSleep() {
    isAwakeSinceBurst = false;
  }

  /** Stores the count with no reserve, for an agent that stops. */
  void releaseReserve() {
    if (reserveUntilMs != Long.MIN_VALUE) {
      reserveUntilMs = Long.MIN_VALUE;
      settings.store().accept(counted);
    }
  }

  /** Returns how far the time of day is known to have stepped since the last burst. */
  private long stepMs() {
    return stepMs(loop.wallMs() - loop.steadyMs());
  }

  private long stepMs(long offsetMs) {
    long stepMs = offsetMs - clockOffsetMs;
    return isAwakeSinceBurst ? stepMs : Math.min(0, stepMs);
  }

  private static long toUs(Duration length) {
    return (length.toNanos() + 999) / 1000;
  }
}
