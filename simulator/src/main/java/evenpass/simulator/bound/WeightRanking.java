package evenpass.simulator.bound;

import java.util.Comparator;
import java.util.stream.IntStream;

/** The terminals that have a weight, kept in order with the heaviest at rank 0. */
final class WeightRanking {
  private final int[] terminals;
  private final double[] weights;

  /** Ranks by weights that are listed by terminal, and scales them to sum to 1. */
  WeightRanking(double[] weightsByTerminal) {
    terminals =
        IntStream.range(0, weightsByTerminal.length)
            .filter(terminal -> weightsByTerminal[terminal] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(terminal -> -weightsByTerminal[terminal]))
            .mapToInt(Integer::intValue)
            .toArray();
    weights = IntStream.of(terminals).mapToDouble(t -> weightsByTerminal[t]).toArray();
    normalize();
  }

  int size() {
    return terminals.length;
  }

  int terminal(int rank) {
    return terminals[rank];
  }

  double weight(int rank) {
    return weights[rank];
  }

  /** Divides one weight by 1 or more. Only the ranks from this one on may change. */
  void lighten(int rank, double divisor) {
    int terminal = terminals[rank];
    double weight = weights[rank] / divisor;
    int place = rank;
    for (int leap = Integer.highestOneBit(size()); leap > 0; leap /= 2) {
      if (place + leap < size() && weights[place + leap] > weight) {
        place += leap;
      }
    }
    System.arraycopy(terminals, rank + 1, terminals, rank, place - rank);
    System.arraycopy(weights, rank + 1, weights, rank, place - rank);
    terminals[place] = terminal;
    weights[place] = weight;
  }

  /** Scales the weights to sum to 1. */
  void normalize() {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    for (int rank = 0; rank < size(); rank++) {
      weights[rank] /= sum;
    }
  }
}
