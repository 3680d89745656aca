package evenpass.simulator.report;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.endtoend.Browser;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.BaselineRuns;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.sweep.FleetSweep;
import evenpass.simulator.sweep.LoadSweep;
import evenpass.simulator.sweep.Sweep;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the reports as a reader would. */
@Tag("slow")
class BrowserIT {
  private static final int DESKTOP_PX = 1280;
  private static final int PHONE_PX = 390;
  private static final List<String> RUN_CHARTS =
      List.of("rates", "map", "activity", "snr", "transient", "fairness", "waiting");

  private static final String SCRIPT_ID = "</script><!--<script>";
  private static final String IMAGE_ID = "<img src=x onerror=alert(1)>";
  private static final String HOSTILE_FLEET =
      """
      scheduler: paper
      steps: 200
      strip: {slots: 20}
      terminals: {file: fleet.csv}
      """;

  private static final String SENSORS =
      """
      scheduler: paper
      passes: 4
      terminals: {grid: 2, battery_j: 5000, draw: {sleep_w: 0.001, listen_w: 0.1, send_w: 30}}
      field: {dead: [t000, t001], messages: {bytes: 20, every_s: 5}}
      """;

  private static Browser browser;
  @TempDir private Path folder;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void writeFleet() throws IOException {
    Files.writeString(
        folder.resolve("fleet.csv"),
        "id,lat,lon\n"
            + SCRIPT_ID
            + ",0,0\n"
            + IMAGE_ID
            + ",-0.1,-0.1\nc,0.1,0.1\nd,-0.1,0.1\ne,0.1,-0.1\n");
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.texts("img")).isEmpty();
    assertThat(browser.scrollsSideways()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {DESKTOP_PX, PHONE_PX})
  void aPlanDrawsEveryChart(int widthPx) throws IOException {
    Result result = Runs.plan(folder, "passes: 2");
    open(Runs.html(result), widthPx);
    assertThat(browser.drawnCharts()).isEqualTo(RUN_CHARTS);
    assertThat(browser.texts(".value"))
        .startsWith(Words.rate(result.rates().leastBps()), "100 kbit/s", "200 kbit/s");
  }

  @Test
  void aSimulationDrawsItsFindingsAndKeepsIdsAsText() throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            HOSTILE_FLEET
                + "passes: 5\nadapt: {target_error_rate: 0.1}\n"
                + "field: {gain_error_db: 2, fading_db: 1, dead: ['"
                + SCRIPT_ID
                + "']}");
    open(Runs.html(TestRuns.simulate(scenario)), PHONE_PX);

    assertThat(browser.drawnCharts()).containsAll(RUN_CHARTS).contains("errors", "estimates");
    assertThat(browser.texts("#troubles td")).contains(SCRIPT_ID);
    for (String chart : List.of("rates", "map", "activity", "estimates")) {
      assertThat(browser.tooltips(chart)).as(chart).anyMatch(tip -> tip.contains(IMAGE_ID));
    }
    assertThat(browser.tooltips("snr")).anyMatch(tip -> tip.contains(SCRIPT_ID));
    assertThat(browser.tooltips("errors")).anyMatch(tip -> tip.contains("target: 10 %"));
  }

  @Test
  void aSweepDrawsThePapersFourFigures() throws Exception {
    StringWriter html = new StringWriter();
    SweepReport.write(
        Sweep.run(Tools.scenario(folder, HOSTILE_FLEET + "passes: 20"), percent -> {}), html);
    open(html.toString(), DESKTOP_PX);

    assertThat(browser.drawnCharts()).containsExactly("trade-off", "snr", "plain", "moderated");
    assertThat(browser.tooltips("trade-off")).anyMatch(tip -> tip.contains("upper bound"));
    for (String chart : List.of("snr", "plain")) {
      assertThat(browser.tooltips(chart)).as(chart).anyMatch(tip -> tip.contains(IMAGE_ID));
    }
  }

  @Test
  void aRunByTheHourIsShownByTheClockWithItsPasses() throws IOException {
    Path file =
        Missions.write(
            folder,
            Missions.europe(6, "20"),
            Missions.exampleOrbit(Missions.START) + ", hours: 6",
            "slot_ms: 1000\nscheduler: paper");
    Result result = Runs.plan(ScenarioFile.read(file));
    open(Runs.html(result), PHONE_PX);
    assertThat(browser.drawnCharts()).isEqualTo(RUN_CHARTS);
    assertThat(browser.texts("dt")).startsWith("Least fair rate", "Algorithm 1", "Satisfied");
    assertThat(browser.texts("#passes td:first-child"))
        .isEqualTo(
            result.timeline().overpasses().stream()
                .map(pass -> pass.start().toString().replace("T", " ").replace("Z", ""))
                .toList());
    assertThat(browser.tooltips("waiting")).anyMatch(tip -> tip.contains("2026-03-01 0"));
  }

  @ParameterizedTest
  @ValueSource(ints = {DESKTOP_PX, PHONE_PX})
  void aRunWithMessagesLeadsWithThemAndSetsAlohaBesideThem(int widthPx) throws Exception {
    Scenario scenario = Tools.scenario(folder, SENSORS);
    Timeline timeline = scenario.timeline();
    StringWriter html = new StringWriter();
    RunReport.write(
        TestRuns.simulate(scenario, timeline),
        BaselineRuns.forSimulation(TestRuns.setup(scenario, timeline)),
        html);
    open(html.toString(), widthPx);

    assertThat(browser.texts("dt"))
        .startsWith("Delivered", "Median delay", "Energy a message", "Battery life")
        .contains("Control link");
    assertThat(browser.drawnCharts()).startsWith("delays", "drawn", "batteries");
    assertThat(browser.texts("#messages th")).contains("Evenpass", "ALOHA", "CRDSA");
    assertThat(browser.tooltips("drawn")).anyMatch(tip -> tip.contains("control messages: "));
  }

  @Test
  void aRunWithoutBaselinesStillShowsItsMessages() throws Exception {
    Scenario scenario = Tools.scenario(folder, SENSORS);
    StringWriter html = new StringWriter();
    RunReport.write(TestRuns.simulate(scenario, scenario.timeline()), Baselines.NONE, html);
    open(html.toString(), DESKTOP_PX);

    assertThat(browser.drawnCharts()).startsWith("delays");
    assertThat(browser.texts("#messages th")).contains("Evenpass").doesNotContain("ALOHA");
  }

  @ParameterizedTest
  @ValueSource(ints = {DESKTOP_PX, PHONE_PX})
  void aConstellationShowsItsLoadsAndItsGaps(int widthPx) throws IOException {
    Scenario scenario =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(6, ""),
                Missions.exampleConstellation("2026-03-01T08:00:00Z", 0.5),
                "slot_ms: 1000\nscheduler: paper"));
    open(Runs.html(TestRuns.plan(scenario)), widthPx);
    assertThat(browser.drawnCharts())
        .containsAll(RUN_CHARTS)
        .contains("loads", "gaps", "gap-times");
    assertThat(browser.texts("dt")).contains("5th percentile");
    assertThat(browser.tooltips("loads")).anyMatch(tip -> tip.contains("RELAY 2, on 402.1 MHz"));
    assertThat(browser.tooltips("gaps")).anyMatch(tip -> tip.contains("2 gaps, the longest"));
  }

  @Test
  void aComparisonDrawsAllWaysOfAccessAgainstTheLoad() throws Exception {
    StringWriter html = new StringWriter();
    Scenario scenario = Tools.scenario(folder, SENSORS);
    FleetSweep fleets = new FleetSweep(scenario, 8, 24);
    LoadReport.write(
        LoadSweep.run(scenario, new TreeSet<>(List.of(1.0, 5.0)), fleets, percent -> {}), html);
    open(html.toString(), PHONE_PX);

    assertThat(browser.drawnCharts()).containsExactly("delivered", "drawn", "radiated", "battery");
    assertThat(browser.tooltips("delivered"))
        .anyMatch(
            tip -> tip.contains("Evenpass") && tip.contains("ALOHA") && tip.contains("CRDSA"));
  }

  @Test
  void aComparisonOnAnOrbitLeadsWithTheFleetsThatWereFlown() throws Exception {
    Scenario scenario =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(10, ""),
                Missions.exampleOrbit(Missions.START) + ", hours: 4",
                """
                slot_ms: 1000
                scheduler: paper
                field: {dead: t9, messages: {bytes: 20, every_s: 900}}
                """));
    StringWriter html = new StringWriter();
    FleetSweep fleets = new FleetSweep(scenario, 10, 24);
    LoadReport.write(
        LoadSweep.run(scenario, new TreeSet<>(List.of(1.0)), fleets, percent -> {}), html);
    open(html.toString(), PHONE_PX);

    assertThat(browser.texts("dt")).hasSize(3).contains("Most terminals by CRDSA");
    assertThat(browser.drawnCharts()).startsWith("fleets");
    assertThat(browser.tooltips("fleets")).anyMatch(tip -> tip.contains("% with 10 terminals"));
  }

  @Test
  void aTableOfSnrsHasEverythingButTheMap() throws IOException {
    open(Runs.html(Runs.planSnrs(folder, "slot,a,b\n0,-3,\n1,2,4\n2,1,5\n3,,-2\n")), DESKTOP_PX);
    assertThat(browser.drawnCharts()).hasSize(RUN_CHARTS.size() - 1).doesNotContain("map");
  }

  @Test
  void aRunWithNobodyInViewSaysSo() throws IOException {
    Files.writeString(folder.resolve("fleet.csv"), "id,lat,lon\nfar,0,120\n");
    open(Runs.html(Runs.plan(Tools.scenario(folder, HOSTILE_FLEET))), DESKTOP_PX);
    assertThat(browser.texts(".warning")).containsExactly("No terminal is in view in any slot.");
  }

  private void open(String html, int widthPx) throws IOException {
    browser.open(Files.writeString(folder.resolve("report.html"), html), widthPx);
  }
}
