package evenpass.controller.visibility;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The slots of one contact in which one terminal is in view. Each interval runs from the slot in
 * which the terminal rises to the slot after its last in view. It is immutable.
 */
public final class ViewIntervals {
  public static final ViewIntervals NEVER = new ViewIntervals(new int[0]);

  private final int[] edges;

  private ViewIntervals(int[] edges) {
    this.edges = edges;
  }

  /** Takes the slots in which the terminal rises and sets, by turns. */
  public static ViewIntervals of(int... edges) {
    if (edges.length % 2 != 0) {
      throw new IllegalArgumentException("a terminal rises and never sets");
    }
    return edges.length == 0 ? NEVER : new ViewIntervals(edges.clone());
  }

  /**
   * Searches a contact for a terminal's intervals. The end of the contact counts as a setting.
   *
   * @param steadyUntil gives a later slot before which the terminal can neither rise nor set
   */
  public static ViewIntervals search(Pass pass, int terminal, IntUnaryOperator steadyUntil) {
    IntStream.Builder edges = IntStream.builder();
    boolean isInView = false;
    for (int slot = 0; slot < pass.slots(); slot = steadyUntil.applyAsInt(slot)) {
      if (isInView != pass.inView(slot, terminal)) {
        isInView = !isInView;
        edges.add(slot);
      }
    }
    if (isInView) {
      edges.add(pass.slots());
    }
    return of(edges.build().toArray());
  }

  public int count() {
    return edges.length / 2;
  }

  public int riseSlot(int interval) {
    return edges[2 * interval];
  }

  public int setSlot(int interval) {
    return edges[2 * interval + 1];
  }

  /** Returns the slots in which the terminal rises and sets, by turns. */
  public int[] edges() {
    return edges.clone();
  }

  public boolean contains(int slot) {
    return edgesUpTo(slot) % 2 == 1;
  }

  /** Returns the first slot from this one on in which the terminal is in view, or else the end. */
  public int nextInView(int slot, int endSlot) {
    int passed = edgesUpTo(slot);
    if (passed == edges.length) {
      return endSlot;
    }
    return passed % 2 == 1 ? slot : edges[passed];
  }

  /** Returns the first slot from this one on in which it is out of view or the contact is over. */
  public int nextOutOfView(int slot) {
    int passed = edgesUpTo(slot);
    return passed % 2 == 1 ? edges[passed] : slot;
  }

  /** Returns the intervals of a part of the contact, counted from that part's first slot. */
  public ViewIntervals between(int fromSlot, int untilSlot) {
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < count(); i++) {
      if (riseSlot(i) < untilSlot && setSlot(i) > fromSlot) {
        kept.add(Math.max(riseSlot(i), fromSlot)).add(Math.min(setSlot(i), untilSlot));
      }
    }
    return of(kept.build().map(slot -> slot - fromSlot).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ViewIntervals that && Arrays.equals(edges, that.edges);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(edges);
  }

  @Override
  public String toString() {
    return Arrays.toString(edges);
  }

  private int edgesUpTo(int slot) {
    int found = Arrays.binarySearch(edges, slot);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
