package evenpass.simulator.aloha;

import static evenpass.simulator.result.AlohaVariant.ALOHA;
import static evenpass.simulator.result.AlohaVariant.CRDSA;
import static java.util.Objects.requireNonNull;

import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.AlohaVariant;
import evenpass.simulator.result.MessageDeadlines;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Finds the settings with which random access does best on the very run that it is judged by. It
 * climbs through a grid from several starts, by steps in one setting or in two.
 */
public final class AlohaSearch {
  /** Twice the energy in bursts is worth it if it delivers this much more of the messages. */
  private static final double SHARE_PER_DOUBLING = 0.002;

  final SettingsGrid grid;
  private final AlohaRun run;
  private final Map<AlohaSettings, Double> scores = new HashMap<>();

  /** If present, only the share on time counts, and the search ends when it has this much. */
  private final OptionalDouble enoughOnTime;

  AlohaSearch(RunSetup setup, OptionalDouble enoughOnTime) {
    this.enoughOnTime = enoughOnTime;
    run = new AlohaRun(setup);
    grid = new SettingsGrid(setup.scenario(), requireNonNull(setup.messages()).traffic().bytes());
  }

  /** Returns the best of ALOHA, and then of CRDSA. The run must have messages. */
  public static List<AlohaResult> best(RunSetup setup) {
    AlohaSearch search = new AlohaSearch(setup, OptionalDouble.empty());
    return Stream.of(ALOHA, CRDSA)
        .map(variant -> search.result(variant, search.search(variant)))
        .toList();
  }

  /** Returns the best point of the grid that it finds. */
  List<Integer> search(AlohaVariant variant) {
    if (variant == ALOHA) {
      return bestOf(
          ALOHA, Stream.of(false, true).map(own -> climb(ALOHA, bestOf(ALOHA, grid.starts(own)))));
    }
    // With one copy of a packet CRDSA is ALOHA, so its search goes on from where ALOHA's ends.
    List<Integer> plain = search(ALOHA);
    return bestOf(CRDSA, Stream.of(plain, climb(CRDSA, bestOf(CRDSA, grid.withCopies(plain)))));
  }

  double score(AlohaVariant variant, List<Integer> point) {
    return scores.computeIfAbsent(grid.settings(variant, point), this::score);
  }

  /**
   * Returns the mean of the shares delivered and on time, less the price of the energy. If only the
   * share on time counts, it returns that.
   */
  private double score(AlohaSettings settings) {
    AlohaRun.Flown flown = run.fly(settings);
    MessageDeadlines.Counts counts = run.count(flown);
    if (counts.delivered() == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    if (enoughOnTime.isPresent()) {
      return counts.due() == 0 ? 0 : counts.onTimeShare();
    }
    double delivered = (double) counts.delivered() / (double) counts.reachable();
    double share = counts.due() == 0 ? delivered : (delivered + counts.onTimeShare()) / 2;
    double joules = Math.max(Double.MIN_NORMAL, run.burstsJ(flown));
    return share - SHARE_PER_DOUBLING * StrictMath.log(joules) / StrictMath.log(2);
  }

  AlohaResult result(AlohaVariant variant, List<Integer> point) {
    AlohaSettings settings = grid.settings(variant, point);
    return new AlohaResult(variant, settings, run.figures(run.fly(settings)));
  }

  List<Integer> climb(AlohaVariant variant, List<Integer> start) {
    List<Integer> here = start;
    while (score(variant, here) < enoughOnTime.orElse(Double.POSITIVE_INFINITY)) {
      List<Integer> next = bestOf(variant, grid.neighbours(here));
      if (score(variant, next) <= score(variant, here)) {
        // Settings depend on each other. A faster rate, for one, needs another margin.
        next = bestOf(variant, grid.neighbours(here).flatMap(grid::neighbours));
      }
      if (score(variant, next) <= score(variant, here)) {
        return here;
      }
      here = next;
    }
    return here;
  }

  private List<Integer> bestOf(AlohaVariant variant, Stream<List<Integer>> points) {
    return points.max(Comparator.comparingDouble(point -> score(variant, point))).orElseThrow();
  }
}
