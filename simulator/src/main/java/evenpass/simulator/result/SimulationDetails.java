package evenpass.simulator.result;

import evenpass.controller.fleet.Diagnosis;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.transport.Transport;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What only a simulation can tell.
 *
 * @param devices what was really wrong with the terminals, and what they had to send
 * @param fallbackSlots how many slots the cheap rule filled
 * @param violationExamples the first few violations, in words
 * @param diagnoses what the controller had learned by the end, by terminal
 * @param states what the controllers' pages showed
 * @param gainErrorsDb the true fixed errors of the forecast, by terminal
 * @param activities in the order of the roster, without those of a shard that reported none
 * @param arrivals null without {@code field.messages}
 * @param downlink empty unless the radio link is used
 */
public record SimulationDetails(
    Transport transport,
    Field.Devices devices,
    long lateGrants,
    long skippedFrames,
    long fallbackSlots,
    long violations,
    List<String> violationExamples,
    Latency latency,
    List<Diagnosis> diagnoses,
    StateHistory states,
    double[] gainErrorsDb,
    List<TerminalActivity> activities,
    @Nullable MessageArrivals arrivals,
    DownlinkLog downlink) {

  /** Returns the bytes of the control link in both directions, lost or not. */
  public long controlBytes() {
    return activities.stream().mapToLong(TerminalActivity::controlBytes).sum();
  }

  /** Returns how much data a terminal has had by a time: infinite if it always has some. */
  double arisenBits(int terminal, double timeS) {
    if (arrivals != null && arrivals.covers(terminal)) {
      return arrivals.schedule().bitsBefore(terminal, Math.round(timeS * 1000));
    }
    return devices.traffic().covers(terminal)
        ? devices.trafficBps() * timeS
        : Double.POSITIVE_INFINITY;
  }

  /** Returns how much of these decoded bits was a terminal's data. Only whole messages count. */
  long usefulBits(int terminal, long decodedBits) {
    return arrivals != null && arrivals.covers(terminal)
        ? 8 * arrivals.delivered(terminal) * arrivals.schedule().traffic().bytes()
        : decodedBits;
  }

  /** Tells whether time was real, without which a latency means nothing. */
  public boolean ranInRealTime() {
    return transport != Transport.VIRTUAL;
  }

  /** The time from publishing a frame to arming a radio. */
  public record Latency(double p50Ms, double p99Ms, double maxMs) {}
}
