package evenpass.simulator.recording;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Constellation;
import evenpass.controller.visibility.Contacts.Segment;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.ViewIntervals;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.contact.FlownPass.Overflight;
import evenpass.simulator.contact.RunVisibility;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The contacts of one or several records. A time in which no controller was recording is a gap. */
final class RecordedContacts {
  private RecordedContacts() {}

  /** The slots are those on the wire. */
  static FlownContacts of(
      List<SatelliteRecord> records, Scenario scenario, long firstSlot, long endSlot) {
    int slotMs = scenario.timing().slotMs();
    int terminals = scenario.terminals().size();
    List<FlownContacts.Carrier> satellites =
        records.stream().map(SatelliteRecord::carrier).toList();
    boolean isOnOrbit = !satellites.get(0).satellite().isEmpty();
    boolean isConstellation = satellites.size() > 1;
    List<FlownPass> passes = new ArrayList<>();
    for (int controller = 0; controller < records.size(); controller++) {
      long slotsBefore = 0;
      for (SatelliteRecord.FlownPart part : records.get(controller).parts()) {
        Pass pass = part.flown();
        Instant start = Instant.ofEpochMilli(part.fromSlot() * slotMs);
        Instant end = Instant.ofEpochMilli(part.untilSlot() * slotMs);
        Overflight overflight = new Overflight(satellites.get(controller).satellite(), start, end);
        Segment segment = new Segment(part.fromSlot() - firstSlot, pass, slotsBefore);
        passes.add(new FlownPass(controller, segment, isOnOrbit ? overflight : null));
        slotsBefore += pass.slots();
      }
    }
    passes.sort(Comparator.comparingLong(pass -> pass.segment().firstSlot()));
    int handoverSlots =
        isConstellation ? (int) scenario.timing().slotsIn(Constellation.HANDOVER_MS / 1000.0) : 0;
    Timeline timeline =
        FlownPass.joined(
            passes,
            endSlot - firstSlot,
            (group, first, end) -> joined(group, first, end, terminals, handoverSlots));
    return new FlownContacts(
        timeline,
        new RunVisibility(timeline, terminals),
        passes,
        isConstellation ? satellites : List.of(),
        isOnOrbit ? Optional.of(Instant.ofEpochMilli(firstSlot * slotMs)) : Optional.empty(),
        isOnOrbit ? (controller, slot) -> satellites.get(controller).satellite() : null);
  }

  /**
   * A terminal is in view if any satellite has it, and also in the moments that a handover takes.
   */
  private static Pass joined(
      List<FlownPass> group, long firstSlot, long endSlot, int terminals, int handoverSlots) {
    Map<Integer, ViewIntervals> intervals = new HashMap<>();
    for (int terminal = 0; terminal < terminals; terminal++) {
      NavigableMap<Integer, Integer> views = new TreeMap<>();
      for (FlownPass flown : group) {
        int offset = (int) (flown.segment().firstSlot() - firstSlot);
        ViewIntervals own = flown.segment().pass().viewIntervals(terminal);
        for (int i = 0; i < own.count(); i++) {
          views.merge(offset + own.riseSlot(i), offset + own.setSlot(i), Math::max);
        }
      }
      Deque<Integer> joined = new ArrayDeque<>();
      views.forEach(
          (rise, set) -> {
            if (!joined.isEmpty() && rise <= joined.getLast() + handoverSlots) {
              joined.add(Math.max(joined.removeLast(), set));
            } else {
              joined.addAll(List.of(rise, set));
            }
          });
      intervals.put(terminal, ViewIntervals.of(joined.stream().mapToInt(slot -> slot).toArray()));
    }
    return new RecordedPass((int) (endSlot - firstSlot), intervals, List.of());
  }
}
