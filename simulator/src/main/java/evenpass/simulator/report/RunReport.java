package evenpass.simulator.report;

import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The report of a plan, a simulation or a flight. */
public final class RunReport {
  private static final List<String> SCRIPTS =
      List.of(
          "clock.js",
          "rates.js",
          "map.js",
          "activity.js",
          "history.js",
          "findings.js",
          "messages.js",
          "batteries.js",
          "constellation.js",
          "run.js");

  record RunData(
      Headline headline,
      long slots,
      double slotS,
      int passes,
      @Nullable RunCalendar clock,
      RateRanking rates,
      @Nullable GroundMap map,
      GrantGrid activity,
      @Nullable SnrCurves snr,
      List<RunHistory.Moment> history,
      @Nullable Findings findings,
      @Nullable MessageCharts messages,
      List<BatteryChart> batteries,
      @Nullable ConstellationCharts constellation) {}

  private RunReport() {}

  public static void write(Result result, Baselines baselines, Writer out) throws IOException {
    Timeline timeline = result.timeline();
    List<FlownPass> passes = result.contacts().passes();
    Pass first =
        (passes.isEmpty() ? timeline.firstContact() : passes.get(0).segment()).pass().unshared();
    RunData data =
        new RunData(
            RunHeadline.of(result, baselines),
            timeline.slots(),
            result.scenario().timing().slotS(),
            passes.size(),
            RunCalendar.of(result).orElse(null),
            RateRanking.of(result, baselines),
            GroundMap.of(result).orElse(null),
            GrantGrid.of(result),
            result.flight() == null
                ? SnrCurves.of(result.scenario(), first, SnrCurveChoice.byRate(result, first))
                : null,
            RunHistory.of(result),
            Findings.of(result).orElse(null),
            MessageCharts.of(result.messages(), baselines.rivals()),
            BatteryChart.of(result, baselines.rivals()),
            ConstellationCharts.of(result).orElse(null));
    HtmlPage.write(data, SCRIPTS, out);
  }
}
