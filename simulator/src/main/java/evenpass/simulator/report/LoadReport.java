package evenpass.simulator.report;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.AccessResult;
import evenpass.simulator.sweep.Capacity;
import evenpass.simulator.sweep.FleetSweep;
import evenpass.simulator.sweep.LoadSweep;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The report of {@code evenpass compare}. */
public final class LoadReport {
  record LoadData(
      Headline headline, List<Load> loads, String fleetsFlown, List<FleetCurve> fleets) {}

  /** What each way of access achieves at one load. */
  record Load(double load, String offered, List<Scores> scores) {
    static Load of(LoadSweep.LoadResult point) {
      return new Load(
          point.load(),
          Words.rate(point.offeredBps()),
          point.results().stream().map(Scores::of).toList());
    }
  }

  record Scores(
      String access,
      double deliveredShare,
      double onTimeShare,
      double radiatedJ,
      double drawnJ,
      double batteryDays,
      @Nullable String settings) {
    static Scores of(AccessResult result) {
      MessageFigures figures = result.figures();
      AlohaSettings settings = result.settings();
      return new Scores(
          result.access(),
          figures.counts().deliveredShare(),
          figures.counts().onTimeShare(),
          figures.radiatedJPerMessage(),
          figures.drawnJPerMessage(),
          figures.medianBatteryDays(),
          settings == null ? null : settings.describe());
    }
  }

  /** The size of each fleet that was flown by one way of access, and its share on time. */
  record FleetCurve(String access, List<Integer> terminals, List<Double> onTimeShares) {
    static FleetCurve of(Capacity capacity) {
      return new FleetCurve(
          capacity.access(),
          capacity.fleets().stream().map(Capacity.FlownFleet::terminals).toList(),
          capacity.fleets().stream().map(Capacity.FlownFleet::onTimeShare).toList());
    }
  }

  private LoadReport() {}

  public static void write(LoadSweep sweep, Writer out) throws IOException {
    Scenario scenario = sweep.scenario();
    FleetSweep fleets = sweep.fleets();
    List<String> warnings = new ArrayList<>(sweep.missedLimits());
    if (sweep.violations() + fleets.violations() > 0) {
      warnings.add("Safety rules were broken.");
    }
    String setting =
        "%s with N_SIC = %s over %s, seed %s."
            .formatted(
                Words.count(scenario.terminals().size(), "terminal"),
                scenario.run().nSic(),
                Words.length(scenario.run(), sweep.contacts()),
                scenario.run().seed());
    List<Headline.Tile> capacities =
        fleets.capacities().stream()
            .map(
                own ->
                    new Headline.Tile(
                        "Most terminals by " + own.access(), own.terminals(), own.evidence()))
            .toList();
    Headline headline =
        new Headline(
            "Evenpass, ALOHA and CRDSA on " + scenario.name(), setting, capacities, warnings);
    LoadData data =
        new LoadData(
            headline,
            sweep.points().stream().map(Load::of).toList(),
            fleets.describe(),
            fleets.capacities().stream().map(FleetCurve::of).toList());
    HtmlPage.write(data, List.of("load.js"), out);
  }
}
