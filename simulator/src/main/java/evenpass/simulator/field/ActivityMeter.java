package evenpass.simulator.field;

import evenpass.common.net.PacketCounter;
import evenpass.simulator.time.RunClock;

/**
 * Adds up one terminal's time asleep and its control bytes during a run. Any thread may call it.
 */
public final class ActivityMeter implements PacketCounter {

  private final int terminal;
  private final Field field;
  private final RunClock clock;
  private final double durationS;

  private boolean isAsleep;
  private double asleepSinceS;
  private double asleepS;
  private double sentBytes;
  private double receivedBytes;

  public ActivityMeter(int terminal, Field field, RunClock clock, double durationS) {
    this.terminal = terminal;
    this.field = field;
    this.clock = clock;
    this.durationS = durationS;
  }

  public synchronized void sleep() {
    if (!isAsleep) {
      isAsleep = true;
      asleepSinceS = onS();
    }
  }

  public synchronized void wake() {
    if (isAsleep) {
      isAsleep = false;
      asleepS += onS() - asleepSinceS;
    }
  }

  @Override
  public synchronized void sent(int ipBytes) {

    sentBytes += clock.hasBegun() ? ipBytes : 0;
  }

  @Override
  public synchronized void received(int ipBytes) {

    receivedBytes += clock.hasBegun() ? ipBytes : 0;
  }

  /** Counts traffic that a jump of simulated time has left out. */
  public synchronized void addSkipped(double sent, double received) {
    sentBytes += sent;
    receivedBytes += received;
  }

  public synchronized TerminalActivity read() {
    double onS = onS();
    double awakeS = (isAsleep ? asleepSinceS : onS) - asleepS;
    return new TerminalActivity(
        terminal, onS, Math.max(0, awakeS), Math.round(sentBytes), Math.round(receivedBytes));
  }

  /** Returns for how much of the run so far the terminal has been switched on. */
  public double onS() {
    return field.devices().onS(terminal, Math.min(clock.elapsedS(), durationS));
  }
}
