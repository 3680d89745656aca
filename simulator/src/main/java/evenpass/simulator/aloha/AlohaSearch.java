package evenpass.simulator.aloha;

import static java.util.Objects.requireNonNull;

import evenpass.controller.scenario.RateTable;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageDeadlines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the settings with which ALOHA does best on the very run that it is judged by. It climbs
 * through a grid from several starts, by steps in one setting or in two.
 */
public final class AlohaSearch {
  /** Twice the energy in bursts is worth it if it delivers this much more of the messages. */
  private static final double SHARE_PER_DOUBLING = 0.002;

  private static final int[] REPEATS = {1, 2, 3, 4, 6, 8};
  private static final int[] WINDOW_SLOTS = {1, 4, 16, 64, 256, 1024, 4096, 65_536};
  private static final int[] SPACINGS = {1, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 4096};
  private static final double[] MARGINS_DB = {1, 3, 5, 7, 9, 12, 15, 18, Double.POSITIVE_INFINITY};

  private static final double[] LEAST_SPARES_DB = {Double.NEGATIVE_INFINITY, 0, 2, 4, 6, 9};

  /** The rates that are tried, in bit/s/Hz, where there is no rate table. */
  private static final double[] SHANNON_RATES = {
    0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1, 1.5, 2, 3, 4.5, 7
  };

  private final AlohaRun run;
  private final int[] packetBytes;
  final int[] gridSizes;
  private final Map<List<Integer>, Double> scores = new HashMap<>();

  AlohaSearch(RunSetup setup) {
    run = new AlohaRun(setup);
    packetBytes = packetBytes(setup.scenario(), requireNonNull(setup.messages()).traffic().bytes());
    gridSizes =
        new int[] {
          REPEATS.length,
          WINDOW_SLOTS.length,
          SPACINGS.length,
          packetBytes.length,
          MARGINS_DB.length,
          LEAST_SPARES_DB.length
        };
  }

  /** The run must have messages. */
  public static AlohaResult best(RunSetup setup) {
    AlohaSearch search = new AlohaSearch(setup);
    AlohaSettings settings = search.settings(search.search());
    return new AlohaResult(settings, search.run.figures(search.run.fly(settings)));
  }

  /** Returns the best point of the grid that it finds, as an index for each setting. */
  List<Integer> search() {
    // One start sends all that it has, and the other holds back, as a crowded channel needs.
    return bestOf(Stream.of(0, 5).map(spacing -> climb(bestOf(starts(spacing)))));
  }

  /** Returns a point for each size of packet. */
  private Stream<List<Integer>> starts(int spacing) {
    return IntStream.range(0, packetBytes.length)
        .mapToObj(size -> List.of(0, 5, spacing, size, 4, 0));
  }

  /** Returns the mean of the shares delivered and on time, less the price of the energy. */
  double score(List<Integer> point) {
    return scores.computeIfAbsent(
        point,
        key -> {
          AlohaRun.Flown flown = run.fly(settings(key));
          MessageDeadlines.Counts counts = run.count(flown);
          if (counts.delivered() == 0) {
            return Double.NEGATIVE_INFINITY;
          }
          double delivered = (double) counts.delivered() / (double) counts.reachable();
          double share = counts.due() == 0 ? delivered : (delivered + counts.onTimeShare()) / 2;
          double joules = Math.max(Double.MIN_NORMAL, run.burstsJ(flown));
          return share - SHARE_PER_DOUBLING * StrictMath.log(joules) / StrictMath.log(2);
        });
  }

  private List<Integer> climb(List<Integer> start) {
    List<Integer> here = start;
    while (true) {
      List<Integer> next = bestOf(neighbours(here));
      if (score(next) <= score(here)) {
        // Settings depend on each other. A faster rate, for one, needs another margin.
        next = bestOf(neighbours(here).flatMap(this::neighbours));
      }
      if (score(next) <= score(here)) {
        return here;
      }
      here = next;
    }
  }

  private List<Integer> bestOf(Stream<List<Integer>> points) {
    return points.max(Comparator.comparingDouble(this::score)).orElseThrow();
  }

  private Stream<List<Integer>> neighbours(List<Integer> point) {
    Stream.Builder<List<Integer>> found = Stream.builder();
    for (int setting = 0; setting < gridSizes.length; setting++) {
      for (int index : new int[] {point.get(setting) - 1, point.get(setting) + 1}) {
        if (index >= 0 && index < gridSizes[setting]) {
          List<Integer> moved = new ArrayList<>(point);
          moved.set(setting, index);
          found.add(moved);
        }
      }
    }
    return found.build();
  }

  private AlohaSettings settings(List<Integer> point) {
    return new AlohaSettings(
        REPEATS[point.get(0)],
        WINDOW_SLOTS[point.get(1)],
        SPACINGS[point.get(2)],
        packetBytes[point.get(3)],
        MARGINS_DB[point.get(4)],
        LEAST_SPARES_DB[point.get(5)]);
  }

  /**
   * Returns the fullest packets that the modem's rates hold, each a third above the last or more.
   */
  private static int[] packetBytes(Scenario scenario, int messageBytes) {
    RateTable table = scenario.hardware().rates();
    double[] rates =
        table == null
            ? SHANNON_RATES
            : IntStream.rangeClosed(1, table.modes()).mapToDouble(table::rateBpsHz).toArray();
    List<Integer> sizes = new ArrayList<>();
    for (double rate : rates) {
      int size =
          AlohaSender.fullestPacketBytes(
              messageBytes, (int) Math.min(1e9, scenario.rateModel().symbols() * rate / 8));
      if (sizes.isEmpty() || size >= sizes.get(sizes.size() - 1) * 4.0 / 3) {
        sizes.add(size);
      }
    }
    return sizes.stream().mapToInt(size -> size).toArray();
  }
}
