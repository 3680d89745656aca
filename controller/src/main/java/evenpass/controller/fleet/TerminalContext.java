package evenpass.controller.fleet;

import evenpass.controller.visibility.Terminal;

/**
 * All that the controller knows about one id. It lasts for as long as the id is in the roster,
 * through any number of reloads. The links' threads may use its {@link #agent}, and the rest is for
 * the slot thread.
 */
public final class TerminalContext extends SchedulingState {
  private final ServiceMeter service = new ServiceMeter();
  private final ChannelEstimator.Filter filter = new ChannelEstimator.Filter();
  private final CapViolationDetector capViolations = new CapViolationDetector();
  private final AgentStatus agent = new AgentStatus();
  private LastBurst lastBurst = LastBurst.NONE;
  private int index;

  TerminalContext(Terminal entry, double minPowerDbm, long burstUs) {
    super(entry, minPowerDbm, burstUs);
  }

  /** Returns its place in the roster that is in force. */
  public int index() {
    return index;
  }

  public ServiceMeter service() {
    return service;
  }

  public AgentStatus agent() {
    return agent;
  }

  public LastBurst lastBurst() {
    return lastBurst;
  }

  public void setLastBurst(LastBurst burst) {
    lastBurst = burst;
  }

  /** Ends the wait of a terminal that has nothing to send, and tells whether the wait goes on. */
  public boolean keepWaiting() {
    boolean waits = mayBeWaiting();
    if (!waits) {
      waiting().clear();
    }
    return waits;
  }

  /** Returns the time that it has spent in view, in touch and with data since a decoded burst. */
  public double unservedS(double slotS) {
    return Math.max(0, (double) waiting().slotsSinceDelivery() * slotS - service.absentS());
  }

  ChannelEstimator.Filter filter() {
    return filter;
  }

  CapViolationDetector capViolations() {
    return capViolations;
  }

  void setIndex(int place) {
    index = place;
  }
}
