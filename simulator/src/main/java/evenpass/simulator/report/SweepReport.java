package evenpass.simulator.report;

import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.sweep.Sweep;
import evenpass.simulator.sweep.SweepScore;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The report of a sweep, which redraws the paper's four figures. */
public final class SweepReport {
  private static final int MOST_TERMINALS = 1000;

  /**
   * What the page draws.
   *
   * @param ids the terminals whose rates the spreads hold
   * @param sumRateBps an equal share of what a receiver with no limit on N_SIC would take in
   */
  record SweepData(
      Headline headline,
      int passes,
      int inView,
      SnrCurves snr,
      List<String> ids,
      double sumRateBps,
      List<Spread> plain,
      List<Spread> moderated,
      List<Integer> nSics,
      List<SchedulerCurve> curves,
      double[] boundsBps) {}

  /** The rates by terminal, with the slots in their natural order and in a random one. */
  record Spread(int nSic, double[] naturalBps, double[] shuffledBps) {}

  /** One scheduler's least rates, by N_SIC. */
  record SchedulerCurve(String scheduler, double[] leastBps) {}

  private SweepReport() {}

  public static void write(Sweep sweep, Writer out) throws IOException {
    Scenario scenario = sweep.scenario();
    Pass pass = sweep.contacts().timeline().firstContact().pass();
    List<String> ids = sweep.coverage().inView().stream().map(Terminal::id).toList();
    SweepData data =
        new SweepData(
            headline(sweep),
            sweep.contacts().timeline().contacts().size(),
            ids.size(),
            SnrCurves.of(scenario, pass, SnrCurveChoice.byPlace(scenario.terminals(), pass)),
            Downsampling.evenly(ids, MOST_TERMINALS),
            sweep.coverage().sumRateShareBps(),
            spreads(sweep, Schedulers.PAPER),
            spreads(sweep, Schedulers.PAPER_MODERATED),
            Sweep.N_SICS,
            sweep.schedulers().stream().map(id -> curve(sweep, id)).toList(),
            Sweep.N_SICS.stream().mapToDouble(sweep::upperBoundBps).toArray());
    HtmlPage.write(data, List.of("sweep.js"), out);
  }

  private static Headline headline(Sweep sweep) {
    int inView = sweep.coverage().inView().size();
    return new Headline(
        "Sweep of " + sweep.scenario().name(),
        "Every scheduler at every N_SIC: "
            + Headline.setting(sweep.scenario(), sweep.contacts(), inView),
        List.of(),
        inView == 0 ? List.of("No terminal is in view in any slot.") : sweep.missedLimits());
  }

  private static List<Spread> spreads(Sweep sweep, String scheduler) {
    List<Spread> spreads = new ArrayList<>();
    for (int nSic : Sweep.N_SICS) {
      double[] naturalBps = thinned(sweep.natural(scheduler, nSic));
      spreads.add(new Spread(nSic, naturalBps, thinned(sweep.shuffled(scheduler, nSic))));
    }
    return spreads;
  }

  private static double[] thinned(SweepScore score) {
    double[] ratesBps = score.ratesBps();
    return Arrays.stream(Downsampling.indices(ratesBps.length, MOST_TERMINALS))
        .mapToDouble(i -> ratesBps[i])
        .toArray();
  }

  private static SchedulerCurve curve(Sweep sweep, String scheduler) {
    ToDoubleFunction<Integer> leastBps = nSic -> sweep.natural(scheduler, nSic).rates().leastBps();
    return new SchedulerCurve(scheduler, Sweep.N_SICS.stream().mapToDouble(leastBps).toArray());
  }
}
