package evenpass.simulator.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps a page's size from growing with the run. */
final class Downsampling {
  private Downsampling() {}

  /** Returns up to {@code most} evenly spaced indices, with the first and the last among them. */
  static int[] indices(int size, int most) {
    int kept = Math.min(size, most);
    return IntStream.range(0, kept)
        .map(i -> (int) ((long) i * (size - 1) / Math.max(1, kept - 1)))
        .toArray();
  }

  static <T> List<T> evenly(List<T> all, int most) {
    return Arrays.stream(indices(all.size(), most)).mapToObj(all::get).toList();
  }

  /** Returns the least width at which so many things fit into {@code most} bins. */
  static int binWidth(long things, int most) {
    return (int) Math.max(1, (things + most - 1) / most);
  }
}
