package evenpass.simulator.sweep;

import evenpass.simulator.sweep.Capacity.FlownFleet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Chooses the sizes of the fleets that one way of access flies. It enlarges or halves the fleet
 * until one is held and one is not, and then narrows the gap between them.
 */
final class CapacitySearch {
  /** The search ends when a fleet that is not held is at most this many times one that is. */
  private static final double CLOSE_ENOUGH = 1.2;

  private static final int NO_FLEET = 0;

  private final IntFunction<Optional<AccessResult>> flight;
  private final double step;
  private int mostTerminals;
  private int held = NO_FLEET;
  private int notHeld = NO_FLEET;

  /**
   * Prepares one search.
   *
   * @param flight flies a fleet of so many terminals, or returns nothing if it is too large to fly
   * @param step the factor by which a fleet that is held is enlarged
   */
  CapacitySearch(IntFunction<Optional<AccessResult>> flight, int mostTerminals, double step) {
    this.flight = flight;
    this.mostTerminals = mostTerminals;
    this.step = step;
  }

  /** Returns the fleets that it flew, by rising size. It stops at one that has no message due. */
  List<FlownFleet> from(int firstTerminals) {
    List<FlownFleet> fleets = new ArrayList<>();
    for (int terminals = Math.min(firstTerminals, mostTerminals);
        terminals > held;
        terminals = Math.min(next(), mostTerminals)) {
      Optional<AccessResult> result = flight.apply(terminals);
      if (result.isEmpty()) {
        mostTerminals = terminals / 2;
        continue;
      }
      FlownFleet fleet = new FlownFleet(terminals, result.get());
      if (Double.isNaN(fleet.onTimeShare())) {
        break;
      }
      fleets.add(fleet);
      if (fleet.isHeld()) {
        held = terminals;
      } else {
        notHeld = terminals;
      }
    }
    fleets.sort(Comparator.comparingInt(FlownFleet::terminals));
    return List.copyOf(fleets);
  }

  /** Returns the size of the next fleet, or no more than is held if the search has ended. */
  private int next() {
    if (notHeld == NO_FLEET) {
      return held == NO_FLEET ? mostTerminals : rounded(Math.ceil(step * held));
    }
    if (held == NO_FLEET) {
      return notHeld / 2;
    }
    return notHeld <= Math.max(held + 1, CLOSE_ENOUGH * held)
        ? held
        : rounded(Math.ceil(Math.sqrt((double) held * notHeld)));
  }

  private static int rounded(double terminals) {
    return BigDecimal.valueOf(terminals).round(new MathContext(3)).intValue();
  }
}
