package evenpass.controller.plan;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.ViewIntervals;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A run of slots. It is made on the slot thread, since a flight lets go of past contacts.
 *
 * @param segments the contact or the gap that holds each slot, for reading only
 * @param horizonSlots how far from now demands are counted, which is to its end or beyond
 */
public record SlotWindow(
    long firstSlot, Contacts.Segment[] segments, long horizonSlots, boolean endsRun) {
  public static SlotWindow of(
      Contacts contacts, long firstSlot, long endSlot, long horizonSlots, boolean endsRun) {
    Contacts.Segment[] segments = new Contacts.Segment[(int) (endSlot - firstSlot)];
    for (int i = 0; i < segments.length; i++) {
      long slot = firstSlot + i;
      segments[i] = i > 0 && slot < segments[i - 1].endSlot() ? segments[i - 1] : contacts.at(slot);
    }
    return new SlotWindow(firstSlot, segments, horizonSlots, endsRun);
  }

  public long endSlot() {
    return firstSlot + segments.length;
  }

  /** Returns when a terminal is in view, counted from the window's first slot. */
  ViewIntervals viewIntervals(int terminal) {
    Deque<Integer> edges = new ArrayDeque<>();
    for (long slot = firstSlot; slot < endSlot(); ) {
      Contacts.Segment segment = segments[(int) (slot - firstSlot)];
      long untilSlot = Math.min(segment.endSlot(), endSlot());
      ViewIntervals whole = segment.pass().viewIntervals(terminal);
      ViewIntervals part = whole.between(segment.local(slot), segment.local(untilSlot));
      int offset = (int) (slot - firstSlot);
      for (int i = 0; i < part.count(); i++) {
        // A view that goes on from the contact before stays one interval.
        if (!edges.isEmpty() && edges.getLast() == offset + part.riseSlot(i)) {
          edges.removeLast();
        } else {
          edges.add(offset + part.riseSlot(i));
        }
        edges.add(offset + part.setSlot(i));
      }
      slot = untilSlot;
    }
    return ViewIntervals.of(edges.stream().mapToInt(Integer::intValue).toArray());
  }

  int slots() {
    return segments.length;
  }
}
