package evenpass.simulator.contact;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One contact of a run.
 *
 * @param controller the index of its controller
 * @param overflight null if there is no orbit
 */
public record FlownPass(int controller, Contacts.Segment segment, @Nullable Overflight overflight) {
  /** Which satellite flew it, and when. */
  public record Overflight(String satellite, Instant start, Instant end) {
    static Overflight of(Overpass pass) {
      return new Overflight(pass.satellite().name(), pass.start(), pass.end());
    }
  }

  /** Makes one pass of those that overlap or follow each other directly. */
  public interface Joiner {
    Pass join(List<FlownPass> group, long firstSlot, long endSlot);
  }

  /**
   * Joins the passes that overlap, which come by their first slot, and puts gaps between the rest.
   */
  public static Timeline joined(List<FlownPass> passes, long slots, Joiner joiner) {
    List<Pass> parts = new ArrayList<>();
    long endSlot = 0;
    for (int next = 0; next < passes.size(); ) {
      int first = next;
      long firstSlot = passes.get(first).segment().firstSlot();
      addGaps(parts, firstSlot - endSlot);
      endSlot = firstSlot;
      while (next < passes.size() && passes.get(next).segment().firstSlot() <= endSlot) {
        endSlot = Math.max(endSlot, passes.get(next++).segment().endSlot());
      }
      parts.add(joiner.join(passes.subList(first, next), firstSlot, endSlot));
    }
    addGaps(parts, slots - endSlot);
    return new Timeline(parts);
  }

  static long slotsOf(List<FlownPass> passes) {
    return passes.stream().mapToLong(pass -> pass.segment().pass().slots()).sum();
  }

  private static void addGaps(List<Pass> parts, long slots) {
    for (long left = slots; left > 0; left -= Integer.MAX_VALUE) {
      parts.add(new Gap((int) Math.min(left, Integer.MAX_VALUE)));
    }
  }
}
