package evenpass.controller.fleet;

import evenpass.controller.orbit.Vec;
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

  /** Prepares to look for the neighbours of so many terminals among these candidates. */
  Search among(int[] candidates, int searches) {
    int kept = Math.min(candidates.length, Math.max(LEAST_CANDIDATES, MOST_COMPARISONS / searches));
    return new Search(
        IntStream.range(0, kept)
            .map(i -> candidates[(int) ((long) i * candidates.length / kept)])
            .toArray());
  }

  /** A search among some terminals. */
  final class Search {
    private final int[] candidates;

    private Search(int[] candidates) {
      this.candidates = candidates;
    }

    /**
     * Returns the median of a value over a terminal's neighbours: the candidates that are at the
     * same place, or at most twice as far away as the nearest. Of two in the middle it takes the
     * lower.
     */
    OptionalDouble medianNear(int terminal, IntToDoubleFunction value) {
      double nearest =
          Arrays.stream(candidates).mapToDouble(t -> distance(terminal, t)).min().orElse(0);
      double reach = Math.max(SAME_PLACE, 2 * nearest);
      double[] values =
          Arrays.stream(candidates)
              .filter(t -> distance(terminal, t) <= reach)
              .mapToDouble(value)
              .sorted()
              .toArray();
      return values.length == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(values[(values.length - 1) / 2]);
    }

    private double distance(int one, int other) {
      return places[one].minus(places[other]).length();
    }
  }
}
