package evenpass.simulator.shard;

import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.field.TerminalActivity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What has happened in a shard since its last report.
 *
 * @param run that of the {@link RunAnnouncement} which the shard follows
 * @param lateGrants how many more grants have come too late
 * @param activities of some of its terminals, once the run is over
 */
public record ShardReport(
    long run,
    int shard,
    long lateGrants,
    List<RadioEvent> events,
    List<TerminalActivity> activities) {
  /**
   * Keeps a report inside the packet size that the broker of {@code evenpass keys} allows. It also
   * limits the activities, which come in reports of their own.
   */
  public static final int MOST_EVENTS = 128;

  /** In Base64 this many bytes of a burst take about as much room as any other event. */
  private static final int BYTES_IN_AN_EVENT = 96;

  public ShardReport {
    events = List.copyOf(events);
    activities = List.copyOf(activities);
  }

  /** Returns an event as it is reported, which for a long payload is in pieces. */
  public static List<RadioEvent> pieces(RadioEvent event) {
    if (!(event instanceof RadioEvent.Payload payload)) {
      return List.of(event);
    }
    byte[] bytes = payload.bytes();
    List<RadioEvent> pieces = new ArrayList<>();
    for (int from = 0; from < bytes.length; from += BYTES_IN_AN_EVENT) {
      byte[] piece =
          Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + BYTES_IN_AN_EVENT));
      pieces.add(new RadioEvent.Payload(payload.terminal(), payload.startUs(), piece));
    }
    return pieces;
  }
}
