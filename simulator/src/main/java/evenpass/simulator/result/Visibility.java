package evenpass.simulator.result;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** When each terminal is in view during a run. */
public final class Visibility {
  /** For each terminal, the slots in which it rises, and the slots in view before each of those. */
  private final long[][] rises;

  private final long[][] seenBefore;

  /** An unbroken time in view, from its first slot to the slot after its last. */
  public record View(long riseSlot, long setSlot) {}

  /** An unbroken time out of view, from its first slot to the slot after its last. */
  public record OutOfView(long setSlot, long riseSlot) {}

  public Visibility(Timeline timeline, int terminals) {
    rises = new long[terminals][];
    seenBefore = new long[terminals][];
    for (int terminal = 0; terminal < terminals; terminal++) {
      LongStream.Builder starts = LongStream.builder();
      LongStream.Builder totals = LongStream.builder().add(0);

      long total = 0;
      Pass last = null;
      int[] edges = {};
      for (Contacts.Segment contact : timeline.contacts()) {
        Pass pass = contact.pass();
        edges = pass.equals(last) ? edges : pass.viewEdges(terminal);
        last = pass;
        for (int i = 0; i < edges.length; i += 2) {
          total += edges[i + 1] - edges[i];
          starts.add(contact.firstSlot() + edges[i]);
          totals.add(total);
        }
      }
      rises[terminal] = starts.build().toArray();
      seenBefore[terminal] = totals.build().toArray();
    }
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

  /** Returns a terminal's times in view. One that goes on from a contact to the next is one. */
  public List<View> views(int terminal) {
    List<View> views = new ArrayList<>();
    for (int i = 0; i < rises[terminal].length; i++) {
      long rise = rises[terminal][i];
      long set = rise + seenBefore[terminal][i + 1] - seenBefore[terminal][i];
      if (!views.isEmpty() && views.get(views.size() - 1).setSlot() == rise) {
        rise = views.remove(views.size() - 1).riseSlot();
      }
      views.add(new View(rise, set));
    }
    return views;
  }

  /**
   * Returns the times between a terminal's views in a run of so many slots, with those at both
   * ends.
   */
  public List<OutOfView> gaps(int terminal, long slots) {
    List<OutOfView> gaps = new ArrayList<>();
    long setSlot = 0;
    for (View view : views(terminal)) {
      gaps.add(new OutOfView(setSlot, view.riseSlot()));
      setSlot = view.setSlot();
    }
    gaps.add(new OutOfView(setSlot, slots));
    gaps.removeIf(gap -> gap.setSlot() == gap.riseSlot());
    return gaps;
  }

  /** Returns the first slot of the terminal's last time in view, or 0 if it had none. */
  long lastRiseSlot(int terminal) {
    int views = rises[terminal].length;
    return views == 0 ? 0 : rises[terminal][views - 1];
  }

  /** Returns the slot after its last time in view, or 0 if it had none. */
  long lastSetSlot(int terminal) {
    int views = rises[terminal].length;
    return views == 0
        ? 0
        : lastRiseSlot(terminal) + seenBefore[terminal][views] - seenBefore[terminal][views - 1];
  }
}
