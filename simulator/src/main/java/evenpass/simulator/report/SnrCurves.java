package evenpass.simulator.report;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The forecast SNR at full power over one pass: its range over all terminals, and a few terminals'
 * own. It is NaN where nobody, or that terminal, is in view.
 *
 * @param slots the length of the pass, which is more than the times if those are thinned
 */
record SnrCurves(
    int slots, double[] timesS, double[] leastDb, double[] mostDb, List<Curve> curves) {
  private static final int MOST_SLOTS = 200;

  /** A terminal, and the name by which the chart's legend knows it. */
  record Subject(String name, int terminal) {}

  record Curve(String name, String id, double[] snrDb) {}

  static SnrCurves of(Scenario scenario, Pass pass, List<Subject> subjects) {
    int[] slots = Downsampling.indices(pass.slots(), MOST_SLOTS);
    int terminals = scenario.terminals().size();
    double slotS = scenario.timing().slotS();
    List<DoubleSummaryStatistics> ranges =
        Arrays.stream(slots).mapToObj(slot -> range(pass, slot, terminals)).toList();
    List<Curve> curves = new ArrayList<>();
    for (Subject subject : subjects) {
      int terminal = subject.terminal();
      double[] snrDb =
          Arrays.stream(slots).mapToDouble(slot -> db(pass.snr(slot, terminal))).toArray();
      curves.add(new Curve(subject.name(), scenario.terminals().get(terminal).id(), snrDb));
    }
    return new SnrCurves(
        pass.slots(),
        Arrays.stream(slots).mapToDouble(slot -> (slot + 0.5) * slotS).toArray(),
        ranges.stream().mapToDouble(range -> db(range.getMin())).toArray(),
        ranges.stream().mapToDouble(range -> db(range.getMax())).toArray(),
        curves);
  }

  private static DoubleSummaryStatistics range(Pass pass, int slot, int terminals) {
    return IntStream.range(0, terminals)
        .mapToDouble(terminal -> pass.snr(slot, terminal))
        .filter(snr -> snr > 0)
        .summaryStatistics();
  }

  private static double db(double snr) {
    return snr > 0 && Double.isFinite(snr) ? Decibels.fromRatio(snr) : Double.NaN;
  }
}
