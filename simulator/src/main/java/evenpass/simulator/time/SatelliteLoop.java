package evenpass.simulator.time;

import evenpass.common.time.Loop;
import java.util.Map;
import java.util.NavigableMap;

/**
 * The loop as one controller of a constellation has it. A controller that is killed runs nothing
 * more. In simulated time one is also suspended between its contacts, as all hosts are when time
 * jumps over a gap, so an idle satellite costs little.
 */
public final class SatelliteLoop implements Loop {
  private final Loop shared;

  private final long killedMs;

  /** When each suspension ends, by when it begins. Times are from the first slot. */
  private final NavigableMap<Long, Long> suspensions;

  private volatile long beginMs = Long.MAX_VALUE;

  public SatelliteLoop(Loop shared, NavigableMap<Long, Long> suspensions, long killedMs) {
    this.shared = shared;

    this.suspensions = suspensions;
    this.killedMs = killedMs;
  }

  /** Says at what time of day the first slot begins. */
  public void begin(long wallMs) {
    beginMs = wallMs;
  }

  public boolean isKilled() {
    return runMs() >= killedMs;
  }

  /**
   * Tells whether the controller is suspended from now until after this time from the first slot.
   */
  public boolean isSuspendedBeyond(long untilMs) {
    return resumeMs(runMs()) > untilMs;
  }

  /** Returns the time since the first slot began, which is negative until then. */
  public long runMs() {
    return shared.wallMs() - beginMs;
  }

  @Override
  public long wallMs() {
    return shared.wallMs();
  }

  @Override
  public long steadyMs() {
    return shared.steadyMs();
  }

  @Override
  public void after(long delayMs, Runnable task) {
    long nowMs = runMs();
    shared.after(
        delayMs > 0 ? resumeMs(nowMs + delayMs) - nowMs : 0,
        () -> {
          if (!isKilled()) {
            task.run();
          }
        });
  }

  private long resumeMs(long dueMs) {
    Map.Entry<Long, Long> suspension = suspensions.floorEntry(dueMs);
    return suspension == null ? dueMs : Math.max(dueMs, suspension.getValue());
  }
}
