package evenpass.simulator.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What only a flight's record can tell.
 *
 * @param firstWireSlot the slot on the wire that is slot 0 of the result
 * @param hasReceiver whether a modem told the controller what became of the bursts
 * @param unreported the bursts of which that modem told nothing, and which count as delivered
 * @param warnings the damage and the holes in the record
 */
public record FlightDetails(
    Instant start,
    Instant end,
    long firstWireSlot,
    boolean hasReceiver,
    Set<BurstRecord> unreported,
    List<String> warnings) {
  /** Returns what a reader of the figures should know. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(warnings);
    if (!hasReceiver) {
      remarks.add("The controller had no receiver, so every grant counts as sent and decoded.");
    } else if (!unreported.isEmpty()) {
      remarks.add(
          "The receiver reported nothing about %s. Those count as sent and decoded."
              .formatted(Words.count(unreported.size(), "grant")));
    }
    return remarks;
  }
}
