package evenpass.common.time;

/** Notices when the time of day steps, by comparing it with the steady clock. */
public final class ClockStepDetector {
  /**
   * A message that seems older than this may come from a clock that is a leap second behind. A
   * delay can hide that a sender's clock is ahead, but never that it is behind, so if both ends
   * distrust such messages, one of them always notices.
   */
  public static final int OLDEST_MESSAGE_MS = 900;

  /** Both clocks are read to the millisecond. */
  private static final int ROUNDING_MS = 2;

  private final Loop loop;
  private final int toleranceMs;
  private long wallMinusSteadyMs;

  public ClockStepDetector(Loop loop, int toleranceMs) {
    this.loop = loop;
    this.toleranceMs = toleranceMs;
    wallMinusSteadyMs = loop.wallMs() - loop.steadyMs();
  }

  /** Returns how far forward it has stepped since the last call, or 0 within the tolerance. */
  public long stepMs() {
    long steadyMs = loop.steadyMs();
    long differenceMs = loop.wallMs() - steadyMs;
    // A pause between two readings looks like a step. The second steady reading allows for it.
    long pauseMs = loop.steadyMs() - steadyMs;
    long stepMs = differenceMs - wallMinusSteadyMs;
    boolean stepped = Math.abs(stepMs) > toleranceMs + ROUNDING_MS + pauseMs;
    if (stepped || pauseMs <= 1) {
      wallMinusSteadyMs = differenceMs;
    }
    return stepped ? stepMs : 0;
  }
}
