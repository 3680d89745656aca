package evenpass.controller.visibility;

import evenpass.controller.orbit.Viewpoint;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Finds when each terminal rises and sets in a {@link GeometricPass}, on the first request for that
 * terminal. It skips the slots in which the satellite can't have moved far enough for either. It is
 * safe across threads, two of which may at worst do the same search.
 */
final class RiseAndSetSearch {
  private static final long UNKNOWN = 0;

  /** Both of its halves are -1, so it holds no slot. */
  private static final long NEVER_IN_VIEW = -1;

  private final GeometricPass pass;

  /** How far the satellite has flown by each slot. It is infinite once a position is unknown. */
  private final double[] flownM;

  /**
   * Nearly every terminal has one interval or none. Its two slots are packed into one number, so
   * that a large fleet costs eight bytes a terminal.
   */
  private final AtomicLongArray single;

  private final Map<Integer, ViewIntervals> several = new ConcurrentHashMap<>();

  RiseAndSetSearch(GeometricPass pass) {
    this.pass = pass;
    single = new AtomicLongArray(pass.sites().terminals());
    flownM = new double[pass.slots()];
    for (int slot = 1; slot < flownM.length; slot++) {
      flownM[slot] = flownM[slot - 1] + distanceM(pass.viewpoint(slot - 1), pass.viewpoint(slot));
    }
  }

  ViewIntervals intervals(int terminal) {
    long packed = single.get(terminal);
    if (packed == UNKNOWN) {
      ViewIntervals known = several.get(terminal);
      return known != null ? known : searchAndKeep(terminal);
    }
    return packed == NEVER_IN_VIEW
        ? ViewIntervals.NEVER
        : ViewIntervals.of((int) (packed >>> Integer.SIZE), (int) packed);
  }

  /**
   * Answers from what has been found if it can, since a frame must not wait for a fleet's searches.
   */
  boolean inView(int slot, int terminal) {
    long packed = single.get(terminal);
    if (packed == UNKNOWN) {
      return pass.isAboveMask(slot, terminal);
    }
    return slot >= (int) (packed >>> Integer.SIZE) && slot < (int) packed;
  }

  private ViewIntervals searchAndKeep(int terminal) {
    ViewIntervals found = ViewIntervals.search(pass, terminal, slot -> steadyUntil(slot, terminal));
    switch (found.count()) {
      case 0 -> single.set(terminal, NEVER_IN_VIEW);
      case 1 -> single.set(terminal, ((long) found.riseSlot(0) << Integer.SIZE) | found.setSlot(0));
      default -> several.put(terminal, found);
    }
    return found;
  }

  private int steadyUntil(int slot, int terminal) {
    double clearanceM =
        pass.viewpoint(slot)
            .map(at -> pass.sites().clearanceM(at.position(), terminal))
            .orElse(0.0);
    double leewayM = TerminalPositions.leewayM(clearanceM);
    int found = Arrays.binarySearch(flownM, slot + 1, flownM.length, flownM[slot] + leewayM);
    return found >= 0 ? slot + 1 : -found - 1;
  }

  private static double distanceM(Optional<Viewpoint> from, Optional<Viewpoint> to) {
    return from.isPresent() && to.isPresent()
        ? to.get().position().minus(from.get().position()).length()
        : Double.POSITIVE_INFINITY;
  }
}
