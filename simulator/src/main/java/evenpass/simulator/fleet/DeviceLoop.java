package evenpass.simulator.fleet;

import evenpass.common.time.Loop;
import evenpass.simulator.field.Field;
import evenpass.simulator.time.RunClock;
import java.util.random.RandomGenerator;

/** The fleet's loop as one terminal sees it: with a clock of its own, which may drift. */
public final class DeviceLoop implements Loop {
  private final Loop shared;
  private final RunClock run;
  private final double driftPpm;
  private final double syncS;

  DeviceLoop(Loop shared, RunClock run, Field.Clocks clocks, RandomGenerator random) {
    this.shared = shared;
    this.run = run;
    driftPpm = clocks.driftPpm() * random.nextGaussian();
    syncS = clocks.syncS();
  }

  /** Returns how far this clock is ahead of the true time. */
  long errorMs() {
    return driftPpm == 0 ? 0 : Math.round(driftPpm * (run.elapsedS() % syncS) / 1000);
  }

  /** Returns the same as finely as a radio keeps its time. */
  long errorUs() {
    return Math.round(driftPpm * (run.elapsedS() % syncS));
  }

  @Override
  public long wallMs() {
    return shared.wallMs() + errorMs();
  }

  @Override
  public long steadyMs() {
    return shared.steadyMs();
  }

  @Override
  public void after(long delayMs, Runnable task) {
    shared.after(delayMs, task);
  }
}
