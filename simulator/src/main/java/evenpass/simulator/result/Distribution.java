package evenpass.simulator.result;

import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Some values, summed up by their percentiles.
 *
 * @param percentiles from the 0th to the 100th, each the value of the nearest rank, or NaN if there
 *     were no values
 */
public record Distribution(List<Double> percentiles) {
  static Distribution of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    if (sorted.length == 0) {
      return new Distribution(Collections.nCopies(101, Double.NaN));
    }
    return new Distribution(
        IntStream.rangeClosed(0, 100)
            .mapToObj(p -> sorted[(int) Math.round((sorted.length - 1.0) * p / 100)])
            .toList());
  }

  public double percentile(int percent) {
    return percentiles.get(percent);
  }

  public double median() {
    return percentile(50);
  }
}
