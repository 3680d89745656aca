package evenpass.simulator.result;

import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.contact.Span;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the controllers' pages showed for each terminal while it was in view. */
public final class StateHistory {
  /**
   * By terminal, each state by the slot in which it began. One that was always ready has no entry.
   */
  private final Map<Integer, NavigableMap<Long, Cause>> changes = new HashMap<>();

  private final BitSet seen = new BitSet();
  private final BitSet heard = new BitSet();

  /** Notes a terminal's state. Its first one counts from the start of the run. */
  public void note(int terminal, long slot, Cause state) {
    NavigableMap<Long, Cause> own = changes.get(terminal);
    if (state != (own == null ? Cause.WAITING : own.lastEntry().getValue())) {
      changes
          .computeIfAbsent(terminal, any -> new TreeMap<>(Map.of(0L, Cause.WAITING)))
          .put(seen.get(terminal) ? slot : 0, state);
    }
    seen.set(terminal);
  }

  /** Notes that a controller has had a status from this terminal. */
  public void noteHeard(int terminal) {
    heard.set(terminal);
  }

  public boolean wasHeard(int terminal) {
    return heard.get(terminal);
  }

  public boolean wasAlwaysReady(int terminal) {
    return !changes.containsKey(terminal);
  }

  /** Returns for how many of its slots in view in these spans a terminal was in each state. */
  public Map<Cause, Long> slotsByState(int terminal, List<Span> spans, RunVisibility visibility) {
    NavigableMap<Long, Cause> own =
        changes.getOrDefault(terminal, new TreeMap<>(Map.of(0L, Cause.WAITING)));
    Map<Cause, Long> slots = new EnumMap<>(Cause.class);
    for (Span span : spans) {
      for (long from = span.fromSlot(); from < span.untilSlot(); ) {
        Long next = own.higherKey(from);
        long until = next == null ? span.untilSlot() : Math.min(next, span.untilSlot());
        slots.merge(
            own.floorEntry(from).getValue(),
            visibility.slotsInView(terminal, new Span(from, until)),
            Long::sum);
        from = until;
      }
    }
    return slots;
  }
}
