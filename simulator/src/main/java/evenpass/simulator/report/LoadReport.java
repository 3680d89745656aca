package evenpass.simulator.report;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.LoadSweep;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** The report of {@code evenpass compare}. */
public final class LoadReport {
  record LoadData(Headline headline, List<Load> loads) {}

  /** What the two ways of access achieve at one load. */
  record Load(double load, String offered, Scores evenpass, Scores aloha, String alohaSettings) {
    static Load of(LoadSweep.LoadResult point) {
      return new Load(
          point.load(),
          Words.rate(point.offeredBps()),
          Scores.of(point.evenpass()),
          Scores.of(point.aloha().figures()),
          point.aloha().settings().describe());
    }
  }

  record Scores(
      double deliveredShare,
      double onTimeShare,
      double radiatedJ,
      double drawnJ,
      double batteryDays) {
    static Scores of(MessageFigures figures) {
      return new Scores(
          figures.counts().deliveredShare(),
          figures.counts().onTimeShare(),
          figures.radiatedJPerMessage(),
          figures.drawnJPerMessage(),
          figures.medianBatteryDays());
    }
  }

  private LoadReport() {}

  public static void write(LoadSweep sweep, Writer out) throws IOException {
    Scenario scenario = sweep.scenario();
    List<String> warnings = new ArrayList<>(sweep.missedLimits());
    if (sweep.violations() > 0) {
      warnings.add("Safety rules were broken.");
    }
    String setting =
        "%s with N_SIC = %s over %s, seed %s."
            .formatted(
                Words.count(scenario.terminals().size(), "terminal"),
                scenario.run().nSic(),
                Words.length(scenario.run(), sweep.contacts()),
                scenario.run().seed());
    Headline headline =
        new Headline("Evenpass and ALOHA on " + scenario.name(), setting, List.of(), warnings);
    List<Load> loads = sweep.points().stream().map(Load::of).toList();
    HtmlPage.write(new LoadData(headline, loads), List.of("load.js"), out);
  }
}
