package evenpass.simulator.bench;

import java.time.Duration;

/** Measures how busy another process is, from the moment that it is made. */
final class Stopwatch {
  private final ProcessHandle process;
  private final Duration usedBefore;
  private final long beganNanos = System.nanoTime();

  Stopwatch(long pid) {
    process = ProcessHandle.of(pid).orElseThrow();
    usedBefore = used();
  }

  /** Returns its processor time so far, in percent of one core. */
  double percent() {
    return 100.0
        * (double) used().minus(usedBefore).toNanos()
        / (double) (System.nanoTime() - beganNanos);
  }

  private Duration used() {
    return process.info().totalCpuDuration().orElseThrow();
  }
}
