package evenpass.controller.fleet;

import evenpass.common.geometry.Vec;
import evenpass.controller.visibility.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the terminals near a terminal, which are in view in nearly the same slots as it is. */
final class Neighbours {
  /** Terminals within about 50 km see the same passes. The unit is the Earth's radius. */
  private static final double SAME_PLACE = 0.008;

  /** Keeps a frame short when thousands come back at once. The candidates are then sampled. */
  private static final int MOST_COMPARISONS = 250_000;

  private static final int LEAST_CANDIDATES = 32;

  /** Terminals with no position are all at one place. */
  private final Vec[] places;

  Neighbours(List<Terminal> terminals) {
    places =
        terminals.stream()
            .map(Terminal::place)
            .map(place -> place == null ? Vec.ZERO : Vec.up(place))
            .toArray(Vec[]::new);
  }

  /** Returns as many of the candidates as so many searches have the time for, evenly spread. */
  static int[] sample(int[] candidates, int searches) {
    int kept = Math.min(candidates.length, Math.max(LEAST_CANDIDATES, MOST_COMPARISONS / searches));
    return IntStream.range(0, kept)
        .map(i -> candidates[(int) ((long) i * candidates.length / kept)])
        .toArray();
  }

  /**
   * Returns the median of a value over a terminal's neighbours: the candidates that are at the same
   * place, or at most twice as far away as the nearest. Of two in the middle it takes the lower.
   */
  OptionalDouble medianNear(int terminal, int[] candidates, IntToDoubleFunction value) {
    IntToDoubleFunction distance = other -> places[terminal].minus(places[other]).length();
    double nearest = Arrays.stream(candidates).mapToDouble(distance).min().orElse(0);
    double reach = Math.max(SAME_PLACE, 2 * nearest);
    int[] near =
        Arrays.stream(candidates).filter(t -> distance.applyAsDouble(t) <= reach).toArray();
    return Arrays.stream(near).mapToDouble(value).sorted().skip((near.length - 1) / 2).findFirst();
  }
}
