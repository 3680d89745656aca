package evenpass.simulator.contact;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.ViewIntervals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** When each terminal is in view during a run. */
public final class RunVisibility {
  /** For each terminal, the slots in which it rises, and the slots in view before each of those. */
  private final long[][] rises;

  private final long[][] seenBefore;
  private final long slots;

  public RunVisibility(Timeline timeline, int terminals) {
    slots = timeline.slots();
    rises = new long[terminals][];
    seenBefore = new long[terminals][];
    for (int terminal = 0; terminal < terminals; terminal++) {
      LongStream.Builder starts = LongStream.builder();
      LongStream.Builder totals = LongStream.builder().add(0);

      long total = 0;
      Pass last = null;
      ViewIntervals intervals = ViewIntervals.NEVER;
      for (Contacts.Segment contact : timeline.contacts()) {
        Pass pass = contact.pass();
        intervals = pass.equals(last) ? intervals : pass.viewIntervals(terminal);
        last = pass;
        for (int i = 0; i < intervals.count(); i++) {
          total += intervals.setSlot(i) - intervals.riseSlot(i);
          starts.add(contact.firstSlot() + intervals.riseSlot(i));
          totals.add(total);
        }
      }
      rises[terminal] = starts.build().toArray();
      seenBefore[terminal] = totals.build().toArray();
    }
  }

  /** Returns the length of the run. */
  public long slots() {
    return slots;
  }

  /** Returns in how many of the slots before this one the terminal was in view. */
  public long slotsInView(int terminal, long beforeSlot) {
    int found = Arrays.binarySearch(rises[terminal], beforeSlot);
    int view = found >= 0 ? found : -found - 2;
    if (view < 0) {
      return 0;
    }
    long[] seen = seenBefore[terminal];
    return Math.min(seen[view + 1], seen[view] + beforeSlot - rises[terminal][view]);
  }

  /** Returns in how many slots of a span the terminal was in view. */
  public long slotsInView(int terminal, Span span) {
    return slotsInView(terminal, span.untilSlot()) - slotsInView(terminal, span.fromSlot());
  }

  /** Returns a terminal's times in view. One that goes on from a contact to the next is one. */
  public List<Span> views(int terminal) {
    List<Span> views = new ArrayList<>();
    for (int i = 0; i < rises[terminal].length; i++) {
      long rise = rises[terminal][i];
      Span.append(views, rise, rise + seenBefore[terminal][i + 1] - seenBefore[terminal][i]);
    }
    return views;
  }

  /** Returns a terminal's times out of view, with those at both ends of the run. */
  public List<Span> gaps(int terminal) {
    List<Span> gaps = new ArrayList<>();
    long setSlot = 0;
    for (Span view : views(terminal)) {
      Span.append(gaps, setSlot, view.fromSlot());
      setSlot = view.untilSlot();
    }
    Span.append(gaps, setSlot, slots);
    return gaps;
  }

  /** Returns the first slot in which the terminal was in view, or 0 if it never was. */
  public long firstRiseSlot(int terminal) {
    return rises[terminal].length == 0 ? 0 : rises[terminal][0];
  }

  /** Returns the first slot of the terminal's last time in view, or 0 if it had none. */
  public long lastRiseSlot(int terminal) {
    int views = rises[terminal].length;
    return views == 0 ? 0 : rises[terminal][views - 1];
  }

  /** Returns the slot after its last time in view, or 0 if it had none. */
  public long lastSetSlot(int terminal) {
    int views = rises[terminal].length;
    return views == 0
        ? 0
        : lastRiseSlot(terminal) + seenBefore[terminal][views] - seenBefore[terminal][views - 1];
  }
}
