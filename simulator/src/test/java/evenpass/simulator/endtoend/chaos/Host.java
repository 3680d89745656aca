package evenpass.simulator.endtoend.chaos;

import evenpass.common.time.Loop;
import evenpass.virtualtime.VirtualLoop;
import java.util.List;

/** A computer: a clock that can be set wrong, and programs that can be paused or killed. */
final class Host {
  private final VirtualLoop time;
  private final long biasMs;
  private final long madeMs;
  private int driftPpm;
  private long steppedMs;
  private long stepMs;
  private long resumesMs;
  private long disturbedMs;

  /** The bias is the small error that the clock has even when it is set right. */
  Host(VirtualLoop time, long biasMs) {
    this.time = time;
    this.biasMs = biasMs;
    madeMs = time.wallMs();
  }

  /** Returns one whose clock nobody sets: it drifts, and may be in 1970 or hours off. */
  static Host unset(VirtualLoop time, RandomChoices random) {
    long biasMs = random.oneOf(List.of(0L, 18_000_000L, -7_200_000L, 1000 - time.wallMs()));
    Host host = new Host(time, biasMs + random.between(-500, 500));
    host.driftPpm = random.between(-20, 20);
    return host;
  }

  /** Returns how far the clock is ahead of the true time. */
  long errorMs() {
    return Math.floorDiv(errorUs(), 1000);
  }

  long errorUs() {
    return 1000 * (biasMs + stepMs) + driftPpm * (time.wallMs() - madeMs) / 1000;
  }

  boolean hasStepped() {
    return steppedMs != 0;
  }

  boolean hasSteppedWithin(long ms) {
    return time.wallMs() - steppedMs < ms;
  }

  void setClockOffBy(long ms) {
    // No clock shows a time before 1970, beyond the small error that any has.
    stepMs = Math.max(ms, -time.wallMs() - biasMs - Checker.BIAS_MS);
    steppedMs = time.wallMs();
    disturbedMs = Math.max(disturbedMs, time.wallMs());
  }

  void pause(long durationMs) {
    resumesMs = Math.max(resumesMs, time.wallMs() + durationMs);
    disturbedMs = Math.max(disturbedMs, resumesMs);
  }

  /** Returns the time since the last start, pause or step. */
  long calmMs() {
    return time.wallMs() - disturbedMs;
  }

  ProgramLoop launch() {
    disturbedMs = Math.max(disturbedMs, time.wallMs());
    return new ProgramLoop();
  }

  /** The loop of one run of a program. */
  final class ProgramLoop implements Loop {
    private final long launchedMs = time.wallMs();
    private boolean killed;

    void kill() {
      killed = true;
    }

    @Override
    public long wallMs() {
      return time.wallMs() + errorMs();
    }

    @Override
    public long steadyMs() {
      return time.wallMs() - launchedMs;
    }

    @Override
    public void after(long delayMs, Runnable task) {
      time.after(
          delayMs,
          () -> {
            if (time.wallMs() < resumesMs) {
              after(resumesMs - time.wallMs(), task);
            } else if (!killed) {
              task.run();
            }
          });
    }
  }
}
