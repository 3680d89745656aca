package evenpass.simulator.contact;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.visibility.ContactListener;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Refuses a run as soon as the contacts found so far have room for more bursts than a result can
 * hold. The searches of several satellites may call it at once.
 */
final class BurstLimit implements ContactListener {
  private final Scenario scenario;

  /** The first and end slots of the times in which any satellite is in contact. */
  private final NavigableMap<Long, Long> covered = new TreeMap<>();

  private long coveredSlots;
  private long contactSlots;

  BurstLimit(Scenario scenario) {
    this.scenario = scenario;
  }

  @Override
  public synchronized void found(long firstSlot, long slots) {
    contactSlots += slots;
    cover(firstSlot, firstSlot + slots);
    // A slot holds N_SIC bursts for each satellite, and one for each terminal.
    long bursts =
        Math.min(contactSlots * scenario.run().nSic(), coveredSlots * scenario.terminals().size());
    if (bursts > Limits.BURSTS_IN_A_RUN) {
      throw new BadInputException(
          "%s: this run has room for at least %s bursts, and the limit is %s; lower the passes or hours, the slots or N_SIC"
              .formatted(scenario.name(), bursts, Limits.BURSTS_IN_A_RUN));
    }
  }

  private void cover(long firstSlot, long endSlot) {
    long from = firstSlot;
    long until = endSlot;
    for (Map.Entry<Long, Long> other = covered.floorEntry(until);
        other != null && other.getValue() >= from;
        other = covered.floorEntry(until)) {
      covered.remove(other.getKey());
      coveredSlots -= other.getValue() - other.getKey();
      from = Math.min(from, other.getKey());
      until = Math.max(until, other.getValue());
    }
    covered.put(from, until);
    coveredSlots += until - from;
  }
}
