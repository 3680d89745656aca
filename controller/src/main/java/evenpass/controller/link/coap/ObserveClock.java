package evenpass.controller.link.coap;

import java.util.concurrent.atomic.AtomicLong;

/**
 * One resource's Observe numbers. They follow the time, so they go on rising when the controller
 * restarts. A count from 0 would look stale to an observer for 128 s (RFC 7641, section 3.4).
 */
final class ObserveClock {
  /** Section 4.4 allows a rise of 2^23 in 256 s, which is 32 a millisecond. */
  private static final int TICKS_PER_MS = 16;

  private static final int NANOS_PER_TICK = 1_000_000 / TICKS_PER_MS;
  private static final int NUMBER_MASK = 0xff_ffff;

  // The wall clock is read once, so that a later step of it doesn't reorder notifications.
  private static final long START_TICK = System.currentTimeMillis() * TICKS_PER_MS;
  private static final long START_NANOS = System.nanoTime();

  private final AtomicLong lastTick = new AtomicLong();

  /** Returns a number after the last one, cut to the 24 bits that the option holds. */
  int next() {
    long nowTick = START_TICK + (System.nanoTime() - START_NANOS) / NANOS_PER_TICK;
    long tick = lastTick.updateAndGet(last -> Math.max(last + 1, nowTick));
    return (int) (tick & NUMBER_MASK);
  }
}
