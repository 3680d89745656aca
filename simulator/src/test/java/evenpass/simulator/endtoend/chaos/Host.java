package evenpass.simulator.endtoend.chaos;

import evenpass.common.time.Loop;
import evenpass.virtualtime.VirtualLoop;

/** A computer: a clock that can be set wrong, and programs that can be paused or killed. */
final class Host {
  private final VirtualLoop time;
  private final long biasMs;
  private long stepMs;
  private long resumesMs;
  private long disturbedMs;

  /** The bias is the small error that the clock has even when it is set right. */
  Host(VirtualLoop time, long biasMs) {
    this.time = time;
    this.biasMs = biasMs;
  }

  /** Returns how far the clock is ahead of the true time. */
  long errorMs() {
    return biasMs + stepMs;
  }

  void setClockOffBy(long ms) {
    stepMs = ms;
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
