package evenpass.simulator.result;

import evenpass.controller.fleet.Diagnosis;
import evenpass.simulator.field.TerminalActivity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What only a simulation can tell.
 *
 * @param fallbackSlots how many slots the cheap rule filled
 * @param violationExamples the first few violations, in words
 * @param findings what the controller had learned by the end, by terminal
 * @param states what the controllers' pages showed
 * @param gainErrorsDb the true fixed errors of the forecast, by terminal
 * @param activities in the order of the roster, without those of a shard that reported none
 * @param arrivals null without {@code field.messages}
 */
public record Delivery(
    String transport,
    long lateGrants,
    long skippedFrames,
    long fallbackSlots,
    long violations,
    List<String> violationExamples,
    Latency latency,
    List<Diagnosis> findings,
    StateHistory states,
    double[] gainErrorsDb,
    List<TerminalActivity> activities,
    @Nullable Arrivals arrivals) {

  /** Returns the IP bytes of the control link in both directions, lost or not. */
  public long controlBytes() {
    return activities.stream().mapToLong(TerminalActivity::controlBytes).sum();
  }

  /** Tells whether time was real, without which a latency means nothing. */
  public boolean ranInRealTime() {
    return !transport.equals("virtual");
  }

  /** The time from publishing a frame to arming a radio. */
  public record Latency(double p50Ms, double p99Ms, double maxMs) {}
}
