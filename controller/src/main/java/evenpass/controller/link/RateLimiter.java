package evenpass.controller.link;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Keeps one sender from taking the time that the others need. Safe across threads. */
public final class RateLimiter {
  /** Ten times what an agent sends at its busiest. */
  public static final int MESSAGES_PER_SECOND = 100;

  private final LongSupplier steadyNanos;
  private final Map<Object, Integer> counts = new HashMap<>();
  private long second;

  public RateLimiter(LongSupplier steadyNanos) {
    this.steadyNanos = steadyNanos;
  }

  /** Counts a message, and tells whether its sender is still within this second's quota. */
  public synchronized boolean admits(Object sender) {
    long now = TimeUnit.NANOSECONDS.toSeconds(steadyNanos.getAsLong());
    if (now != second) {
      second = now;
      counts.clear();
    }
    return counts.merge(sender, 1, Integer::sum) <= MESSAGES_PER_SECOND;
  }
}
