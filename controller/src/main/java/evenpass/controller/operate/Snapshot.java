package evenpass.controller.operate;

import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.FleetEstimate;
import evenpass.controller.fleet.SavedTerminal;
import evenpass.controller.merge.MergedLedgerPages;
import java.util.Map;

/**
 * What a controller saves for its next run: the ledger and what was learned, by terminal id.
 *
 * @param ageMs how long controllers have run with this ledger
 * @param counted the pages of a constellation that the credit includes
 */
public record Snapshot(
    long ageMs,
    FleetEstimate fleet,
    Map<String, SavedTerminal> terminals,
    MergedLedgerPages counted) {
  public static Snapshot of(Fleet fleet, MergedLedgerPages counted) {
    return new Snapshot(
        fleet.ledger().ageMs(), fleet.learner().fleetEstimate(), fleet.save(), counted);
  }

  /** Hands this to a fleet that has not been used yet. */
  public void restore(Fleet target) {
    target.restore(ageMs, fleet, terminals, !counted.isEmpty());
  }
}
